#include "core/catalogue/canonical_form.h"

#include <algorithm>

#include "core/algebra/basis.h"
#include "core/support/random.h"

namespace fracdesign {
namespace {

// A cell is a set of columns with equal hashes. This writes each cell's size above its 32-bit hash,
// so that small cells compare lowest and the search branches least. Counting without branches beats
// sorting at the sizes that occur.
template <class Members>
void add_cell_sizes(Members& members) {
  for (auto& member : members) {
    Hash size = 0;
    for (const auto& other : members) {
      size += static_cast<Signature>(other.cell) == static_cast<Signature>(member.cell) ? 1 : 0;
    }
    member.cell |= size << 32U;
  }
}

}  // namespace

void OrbitMarks::mark_orbit(Vector v, const Symmetries& generators) {
  const auto reach = [&](Vector w) {
    if (marked(w)) return;
    stamps_[w] = stamp_;
    pending_.push_back(w);
  };
  reach(v);
  while (!pending_.empty()) {
    const Vector w = pending_.back();
    pending_.pop_back();
    for (const Symmetry& symmetry : generators) reach(space_.combine(symmetry.data(), w));
  }
}

Canoniser::Canoniser(const Space& space)
    : space_(space),
      branches_(space.dimension()),
      span_(space.size()),
      place_(space.size()),
      marks_(space) {}

void Canoniser::run(const Vectors& columns, const Signatures& table, Watch& watch) {
  columns_ = &columns;
  table_ = &table;
  ahead_ = true;
  symmetries_.clear();
  if (space_.levels() == 3) {
    Symmetry& negation = symmetries_.emplace_back();
    for (Dimension i = 0; i < space_.dimension(); ++i) negation[i] = 2 * space_.unit(i);
  }
  find_cells();
  descend(0, watch);
}

void Canoniser::find_cells() {
  members_.clear();
  for (const Vector column : *columns_) members_.push_back({(*table_)[column], column});
  add_cell_sizes(members_);
}

// How v lies relative to the basis so far, in 32 bits.
Hash Canoniser::coset_hash(Vector v, Dimension depth) const {
  Hash hash = 0;
  for (Vector i = 1; i < space_.unit(depth); ++i) {
    hash = hash * 0x9e3779b97f4a7c15ULL + (*table_)[space_.add(v, span_[i])];
  }
  return mix(hash) >> 32U;
}

// The rarest kind of vector in the first cell that reaches outside the span. Returns an invariant
// of that choice.
Hash Canoniser::choose_branches(Dimension depth, Vectors& branches) {
  Hash cell = ~Hash{0};
  for (const Member& member : members_) {
    if (member.cell < cell && !spanned(member.vector, depth)) cell = member.cell;
  }
  scratch_.clear();
  for (const Member& member : members_) {
    if (member.cell != cell || spanned(member.vector, depth)) continue;
    scratch_.push_back({0, member.vector});
    // Negating the whole basis changes nothing, so its first vector needs only one sign.
    if (space_.levels() == 3 && depth > 0) scratch_.push_back({0, space_.negate(member.vector)});
  }
  if (scratch_.size() > 1) {
    for (Member& candidate : scratch_) candidate.cell = coset_hash(candidate.vector, depth);
    add_cell_sizes(scratch_);
  }
  Hash rarest = scratch_[0].cell;
  for (const Member& candidate : scratch_) rarest = std::min(rarest, candidate.cell);
  branches.clear();
  for (const Member& candidate : scratch_) {
    if (candidate.cell == rarest) branches.push_back(candidate.vector);
  }
  return mix(cell) + rarest;
}

void Canoniser::drop_equivalent_branches(Dimension depth, Index tried, Vectors& branches) {
  stabiliser_.clear();
  for (const Symmetry& symmetry : symmetries_) {
    const auto fixed = [&](Vector v) { return space_.combine(symmetry.data(), v) == v; };
    if (std::all_of(current_.basis.data(), current_.basis.data() + depth, fixed)) {
      stabiliser_.push_back(symmetry);
    }
  }
  marks_.clear();
  for (Index i = 0; i < tried; ++i) marks_.mark_orbit(branches[i], stabiliser_);
  branches.erase(std::remove_if(branches.begin() + static_cast<std::ptrdiff_t>(tried),
                                branches.end(), [&](Vector v) { return marks_.marked(v); }),
                 branches.end());
}

void Canoniser::extend_basis(Dimension depth, Vector v) {
  current_.basis[depth] = v;
  const Vector known = space_.unit(depth);
  for (Vector i = known; i < space_.unit(depth + 1); ++i) {
    span_[i] = space_.add(span_[i - known], v);
    place_[span_[i]] = i;
  }
}

// Returns the depth to backtrack to: a symmetry found at a leaf makes the levels between redundant.
Dimension Canoniser::descend(Dimension depth, Watch& watch) {
  if (depth == space_.dimension()) return reach_leaf();
  Vectors& branches = branches_[depth];
  const Hash trace = choose_branches(depth, branches);
  watch.step(static_cast<Steps>((scratch_.size() + 2) * (space_.unit(depth) + scratch_.size())));
  if (!ahead_ && trace > best_.trace[depth]) return depth;
  ahead_ = ahead_ || trace < best_.trace[depth];
  current_.trace[depth] = trace;
  for (Index i = 0; i < branches.size(); ++i) {
    extend_basis(depth, branches[i]);
    const Dimension resume = descend(depth + 1, watch);
    if (resume < depth) return resume;
    if (i + 1 < branches.size()) drop_equivalent_branches(depth, i + 1, branches);
  }
  return depth;
}

Dimension Canoniser::reach_leaf() {
  current_.columns.clear();
  for (const Vector column : *columns_) current_.columns.push_back(space_.point(place_[column]));
  current_.form = current_.columns;
  std::sort(current_.form.begin(), current_.form.end());
  if (ahead_ || current_.form < best_.form) {
    best_ = current_;
    ahead_ = false;
    return space_.dimension();
  }
  if (current_.form != best_.form) return space_.dimension();
  // Two bases with one form differ by a symmetry. It maps the rest of this subtree onto the one
  // already searched, so the search goes back to where the two paths parted.
  Symmetry& symmetry = symmetries_.emplace_back();
  for (Dimension i = 0; i < space_.dimension(); ++i) {
    symmetry[i] = space_.combine(best_.basis.data(), place_[space_.unit(i)]);
  }
  Dimension parted = 0;
  while (parted < space_.dimension() && current_.basis[parted] == best_.basis[parted]) ++parted;
  return parted;
}

Vectors canonical_form(const Fraction& fraction, Watch& watch) {
  const Basis basis(fraction.space, fraction.columns);
  Fraction own{Space(fraction.space.levels(), basis.rank()), fraction.columns};
  for (Vector& v : own.columns) v = basis.coordinates(v).value_or(0);
  Canoniser canoniser(own.space);
  canoniser.run(own.columns, signatures(own), watch);
  return canoniser.form();
}

}  // namespace fracdesign
