// The simpler requests that a request in nested and crossed strata implies.
#pragma once

#include <map>
#include <optional>

#include "core/orthogonal/request.h"

namespace fracdesign::orthogonal {

// A bit for each stratum. The groups of a set are the combinations of its strata's labels.
using StrataSet = std::uint32_t;
constexpr Index kMostStrata = 8;  // a table of costs doubles with each

constexpr StrataSet only(Index stratum) { return StrataSet{1} << stratum; }
inline StrataSet all_of(const Strata& strata) { return only(strata.size()) - 1; }

// The stratum and those that it lies within.
StrataSet path_of(const Strata& strata, Index stratum);
RunCount count_groups(const Strata& strata, StrataSet set);
// By run, in standard order.
Column groups_of(const Strata& strata, StrataSet set, RunCount runs);

std::optional<Index> holder_of(const Strata& strata, Factor factor);
// The strata in whose groups the factor is constant.
StrataSet constant_in(const Strata& strata, Factor factor);
// Those in whose groups none is.
StrataSet fixed_strata(const Strata& strata);
// Splits a set into parts that share no stratum above them, and so are crossed with each other.
std::vector<StrataSet> families_in(const Strata& strata, StrataSet set);

// The projection on all that differs between the groups of any of these strata, with the mean, is
// a sum of the means over the groups of some sets. By set: its coefficient, from inclusion and
// exclusion.
std::map<StrataSet, Count> joint_projection(const Strata& strata, StrataSet set);

// The request with only these strata. The factors that the others held are free.
Request with_strata(Request request, StrataSet set);
// What one stratum asks, as blocks or whole plots. A table meets the request exactly if it meets
// this for each stratum.
Request in_stratum(const Request& request, Index stratum);
// By factor: does one of these strata hold it?
std::vector<bool> held_by(const Request& request, StrataSet set);
// Those factors, with one run for each group. The set includes what its strata lie within.
Request held_in(const Request& request, StrataSet set);

// Sorts the runs by their cells.
Columns in_standard_order(Columns table, const Column& cells);

}  // namespace fracdesign::orthogonal
