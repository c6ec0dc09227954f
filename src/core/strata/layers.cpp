#include "core/strata/layers.h"

#include <stdexcept>

namespace fracdesign::stratified {
namespace {

void check(bool valid) {
  if (!valid) throw std::invalid_argument("malformed strata");
}

}  // namespace

Layers::Layers(const Problem& problem) : request_(problem.request) {
  lay_out(problem.strata);
  find_holders(problem.strata);
  find_sites();
  const Vertices alike = request_.required.twins();
  std::map<std::pair<Vertex, Holder>, Factor> first;
  for (Factor f = 0; f < factors(); ++f) {
    twins_.push_back(first.try_emplace({alike[f], holders_[f]}, f).first->second);
  }
}

void Layers::lay_out(const Strata& strata) {
  check(strata.size() <= kMostStrata);
  Dimension left = space().dimension();
  for (const Stratum& stratum : strata) {
    check(stratum.count > 1);
    Layer layer;
    for (Index count = stratum.count; count > 1; count /= space().levels()) {
      check(left > 0 && count % space().levels() == 0);
      layer.own |= bit(--left);
    }
    layer.reach = layer.own;
    for (const Index outer : stratum.within) layer.reach |= layers_.at(outer).own;
    for (const Index outer : stratum.within) check((layers_[outer].reach & ~layer.reach) == 0);
    layers_.push_back(layer);
  }
  layers_.push_back({bit(left) - 1, bit(space().dimension()) - 1, 0, {}});
}

void Layers::find_holders(const Strata& strata) {
  holders_.assign(request_.factors(), runs());
  for (Holder stratum = 0; stratum < runs(); ++stratum) {
    for (const Factor f : strata[stratum].holds) {
      check(holders_.at(f) == runs());
      holders_[f] = stratum;
    }
  }
  for (const Holder holder : holders_) ++layers_[holder].held;
  for (Holder stratum = 0; stratum < runs(); ++stratum) {
    bool holds = false;
    for (Factor f = 0; f < factors(); ++f) holds = holds || is_constant(f, stratum);
    if (!holds) fixed_ |= static_cast<StratumSet>(bit(stratum));
  }
}

Site Layers::site_of(Bits support) const {
  Site site{0, static_cast<std::uint8_t>(runs()), false};
  Bits reach = 0;
  for (const Layer& layer : layers_) reach |= (layer.own & support) != 0 ? layer.reach : 0;
  site.in_cells = (support & layers_.back().own) == 0;
  for (Holder stratum = runs(); stratum-- > 0;) {
    if ((support & ~layers_[stratum].reach) != 0) continue;
    site.constant_in |= static_cast<StratumSet>(bit(stratum));
    site.holder = static_cast<std::uint8_t>(stratum);
    site.in_cells = site.in_cells && reach != layers_[stratum].reach;
  }
  // A factor is constant only where its holder makes it so.
  bool possible = support != 0;
  for (Holder stratum = 0; stratum < runs(); ++stratum) {
    if ((site.constant_in & bit(stratum)) != 0 && !lies_within(stratum, site.holder)) {
      possible = false;
    }
  }
  if (!possible) site.holder = static_cast<std::uint8_t>(layers_.size());
  return site;
}

void Layers::find_sites() {
  sites_.reserve(space().size());
  for (Vector v = 0; v < space().size(); ++v) {
    const Site site = site_of(space().support(v));
    sites_.push_back(site);
    if (site.holder <= runs() && space().point(v) == v) layers_[site.holder].points.push_back(v);
  }
}

// A new coordinate can absorb whatever the vector has in its own layer and in those that it is
// nested in. So none of the `opened` layers lies within another, and each gives one unit vector.
void Layers::add_openings(Holder holder, Bits used, Bits opened, Vectors& openings) const {
  Vector units = 0;
  Bits absorbed = 0;
  for (Bits rest = opened; rest != 0; rest &= rest - 1) {
    const Layer& layer = layers_[lowest_bit(rest)];
    const Bits unused = layer.own & ~used & layers_[holder].reach;
    const Bits before = opened & ~rest;
    bool nested = false;
    for_each_bit(&before, 1, [&](Holder outer) { nested |= lies_within(lowest_bit(rest), outer); });
    if (unused == 0 || nested) return;
    units += space().unit(lowest_bit(unused));
    absorbed |= layer.reach;
  }
  const Bits free = used & layers_[holder].reach & ~absorbed;
  Vectors basis;
  for_each_bit(&free, 1, [&](Dimension position) { basis.push_back(space().unit(position)); });
  for (const Vector rest : space().span(basis)) {
    if (sites_[units + rest].holder == holder) openings.push_back(units + rest);
  }
}

const Vectors& Layers::openings(Holder holder, Bits used, Watch& watch) const {
  const auto [entry, is_new] = openings_.try_emplace({holder, used});
  if (is_new) {
    for (Bits opened = bit(holder + 1); opened-- > 0;) {
      add_openings(holder, used, opened, entry->second);
    }
    watch.step(static_cast<Steps>(4 * (entry->second.size() + bit(holder + 1))));
  }
  return entry->second;
}

}  // namespace fracdesign::stratified
