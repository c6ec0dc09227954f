#include "core/catalogue/catalogue.h"

#include <algorithm>
#include <limits>
#include <map>
#include <stdexcept>

#include "core/catalogue/enumeration.h"
#include "core/catalogue/ranking.h"
#include "core/fraction/clear_effects.h"

namespace fracdesign {
namespace {

constexpr Index kMagic = 0x31434446;  // "FDC1"
constexpr Index kHeaderBits = 64;
constexpr Index kSliceHeaderBits = 48;

Index bits_for(Index largest) {
  Index bits = 0;
  while ((largest >> bits) != 0) ++bits;
  return bits;
}

class BitWriter {
 public:
  void write(Index value, Index bits) {
    for (Index i = 0; i < bits; ++i, ++used_) {
      if (used_ % 8 == 0) bytes_.push_back(0);
      bytes_.back() |= static_cast<std::uint8_t>(((value >> i) & 1U) << (used_ % 8));
    }
  }
  const CatalogueBytes& bytes() const { return bytes_; }

 private:
  CatalogueBytes bytes_;
  Index used_ = 0;
};

void write_slice(const Space& space, const std::vector<Vectors>& parents,
                 const std::vector<Vectors>& fractions, BitWriter& out) {
  std::map<Vectors, Rank> rank_of;
  for (Rank rank = 0; rank < parents.size(); ++rank) rank_of[parents[rank]] = rank;
  std::vector<Index> clear;
  Index clear_bits = 0;
  for (const Vectors& columns : fractions) {
    clear.push_back(static_cast<Index>(clear_effects({space, columns}).interactions.edge_count()));
    clear_bits = std::max(clear_bits, bits_for(clear.back()));
  }
  const Index parent_bits = bits_for(parents.size() - 1);
  out.write(fractions.size(), 32);
  out.write(parent_bits, 8);
  out.write(clear_bits, 8);
  for (Rank rank = 0; rank < fractions.size(); ++rank) {
    const Vectors& columns = fractions[rank];
    out.write(rank_of.at(Vectors(columns.begin(), columns.end() - 1)), parent_bits);
    out.write(columns.back(), bits_for(space.size() - 1));
    out.write(clear[rank], clear_bits);
  }
}

// The first of 0, ..., size - 1 where `before` is false; it is true on a prefix.
template <class Predicate>
Rank first_not(Index size, Predicate before) {
  Rank low = 0;
  while (low < size) {
    const Rank middle = (low + size) / 2;
    if (before(middle)) {
      low = middle + 1;
    } else {
      size = middle;
    }
  }
  return low;
}

[[noreturn]] void damaged() {
  throw std::runtime_error("a catalogue file is damaged; install fracdesign again");
}

}  // namespace

CatalogueBytes write_catalogue(const Family& family, FactorCount most_factors, ThreadCount threads,
                               Watch& watch) {
  const Space& space = family.space;
  // One factor further shows whether the family ends here, which an empty last slice records.
  Census census = enumerate(family, {{space.units()}, most_factors + 1, 0},
                            std::numeric_limits<Count>::max(), threads, watch);
  std::vector<std::vector<Vectors>> slices(1);
  for (Vectors& columns : census.fractions) {
    if (columns.size() > most_factors) continue;
    const Index generated = columns.size() - space.dimension();
    slices.resize(std::max(slices.size(), generated + 1));
    slices[generated].push_back(std::move(columns));
  }
  if (census.counts[space.dimension() + slices.size()] == 0) slices.emplace_back();

  BitWriter out;
  out.write(kMagic, 32);
  for (const Index field :
       {Index{space.levels()}, space.dimension(), family.resolution, slices.size() - 1}) {
    out.write(field, 8);
  }
  for (Index generated = 1; generated < slices.size(); ++generated) {
    rank_fractions(space, slices[generated], watch);
    write_slice(space, slices[generated - 1], slices[generated], out);
  }
  out.write(0, 64);  // lets the reader take whole words
  return out.bytes();
}

Catalogue::Catalogue(const std::uint8_t* bytes, Index size)
    : bytes_(bytes),
      byte_count_(size),
      family_(read_family()),
      column_bits_(bits_for(family_.space.size() - 1)),
      slices_{{1, 0, 0, 0}} {
  Index at = kHeaderBits;
  for (Index left = read(56, 8); left > 0; --left) {
    const Slice slice{read(at, 32), at + kSliceHeaderBits, read(at + 32, 8), read(at + 40, 8)};
    if (slice.parent_bits > 32 || slice.clear_bits > 32) damaged();
    slices_.push_back(slice);
    at = slice.first_bit + slice.size * (slice.parent_bits + column_bits_ + slice.clear_bits);
  }
  if (at / 8 + 8 > byte_count_) damaged();
}

inline std::uint32_t Catalogue::read(Index first_bit, Index bits) const {
  if (first_bit / 8 + 5 > byte_count_) damaged();
  const std::uint8_t* const at = bytes_ + first_bit / 8;
  const Bits word = Bits{at[0]} | Bits{at[1]} << 8U | Bits{at[2]} << 16U | Bits{at[3]} << 24U |
                    Bits{at[4]} << 32U;
  return static_cast<std::uint32_t>((word >> (first_bit % 8)) & (bit(bits) - 1));
}

Family Catalogue::read_family() const {
  if (read(0, 32) != kMagic) damaged();
  return {Space(read(32, 8), read(40, 8)), read(48, 8)};
}

bool Catalogue::covers(FactorCount factors) const {
  return factors < space().dimension() + slices_.size() || slices_.back().size == 0;
}

Index Catalogue::size(FactorCount factors) const {
  const Index generated = factors - space().dimension();
  return factors >= space().dimension() && generated < slices_.size() ? slices_[generated].size : 0;
}

Index Catalogue::size(FactorCount factors, Resolution resolution) const {
  if (resolution <= family_.resolution) return size(factors);
  return first_not(size(factors), [&](Rank rank) {
    return fracdesign::resolution(fraction(factors, rank)) >= resolution;
  });
}

inline Catalogue::Record Catalogue::record(FactorCount factors, Rank rank) const {
  if (rank >= size(factors)) damaged();
  const Slice& slice = slices_[factors - space().dimension()];
  const Index at = slice.first_bit + rank * (slice.parent_bits + column_bits_ + slice.clear_bits);
  return {read(at, slice.parent_bits), read(at + slice.parent_bits, column_bits_),
          read(at + slice.parent_bits + column_bits_, slice.clear_bits)};
}

Fraction Catalogue::fraction(FactorCount factors, Rank rank) const {
  Fraction found{space(), Vectors(factors)};
  for (; factors > space().dimension(); --factors) {
    const Record last = record(factors, rank);
    if (last.column >= space().size()) damaged();
    found.columns[factors - 1] = last.column;
    rank = last.parent;
  }
  for (Dimension i = 0; i < factors; ++i) found.columns[i] = space().unit(i);
  return found;
}

Count Catalogue::clear_interactions(FactorCount factors, Rank rank) const {
  return factors == space().dimension() ? pairs_among(factors) : record(factors, rank).clear;
}

std::optional<Rank> Catalogue::find(const Fraction& wanted, Watch& watch) const {
  const FactorCount factors = wanted.factors();
  if (size(factors) == 0) return std::nullopt;
  const RankKey key = rank_key(wanted, watch);
  const auto key_at = [&](Rank rank) { return rank_key(fraction(factors, rank), watch); };
  const Rank rank = first_not(size(factors), [&](Rank at) { return key_at(at) < key; });
  if (rank < size(factors) && key_at(rank) == key) return rank;
  return std::nullopt;
}

}  // namespace fracdesign
