// The subgroups that stand for the columns and the strata of a regular design.
#pragma once

#include "core/orthogonal/group.h"
#include "core/orthogonal/strata_parts.h"
#include "core/support/watch.h"

namespace fracdesign::orthogonal {

using Elements = std::vector<Element>;
using Tally = std::vector<Count>;  // by element

struct Subgroup {
  std::vector<std::pair<Element, Prime>> generators;
  Elements nonzero;

  // Appends what one more generator adds to `elements`.
  void grow(const Group& group, Element generator, Prime prime, Elements& elements) const {
    const Index size = nonzero.size();
    Element multiple = 0;
    for (Prime times = 1; times < prime; ++times) {
      multiple = group.add(multiple, generator);
      elements.push_back(multiple);
      for (Index i = 0; i < size; ++i) elements.push_back(group.add(nonzero[i], multiple));
    }
  }

  void extend(const Group& group, Element generator, Prime prime) {
    grow(group, generator, prime, nonzero);
    generators.emplace_back(generator, prime);
  }

  // Its level in each run. The runs repeat the group.
  Column column(const Group& group, RunCount runs, Watch& watch) const;
};

// The labels of each stratum are digits of the group, which loses nothing, since they form a full
// factorial. A stratum's subgroup is spanned by its digits and those of the strata above it.
class StrataSubgroups {
 public:
  StrataSubgroups(const Request& request, const Group& group);

  // The order of the subgroup in which a factor must lie.
  RunCount room(Factor f) const;
  // Marks the elements outside it.
  void bar(Factor f, std::vector<std::uint8_t>& barred) const;
  // Adds what each element would cost factor f, which has none now: a fault if it, or its sum with
  // one of a required partner, lies in a stratum that must balance it; and the interactions that
  // fixed strata would confound.
  void price(Factor f, const std::vector<Subgroup>& factors, Tally& faults, Tally& confounded,
             Watch& watch) const;
  // By run: its cell.
  Column cells(Watch& watch) const;

 private:
  const Request& request_;
  const Group& group_;
  std::vector<Subgroup> labels_;                      // by stratum
  std::vector<std::pair<Element, StrataSet>> taken_;  // each element that lies in strata, and those
  std::vector<StrataSet> constant_;                   // by factor
  StrataSet fixed_;
};

}  // namespace fracdesign::orthogonal
