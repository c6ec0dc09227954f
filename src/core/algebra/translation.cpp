#include "core/algebra/translation.h"

#include <algorithm>
#include <cstring>

// MinGW cannot align the stack for AVX.
#if defined(__x86_64__) && !defined(_WIN32)
#include <immintrin.h>
#define FRACDESIGN_AVX2 __attribute__((target("avx2")))
#endif

namespace fracdesign {
namespace {

using Entry = Table::value_type;

// The rules are templates, so the scalar loop and the AVX2 loops share them.
struct WeightedSum {
  Entry weight;
  template <class Entries>
  void operator()(Entries& total, const Entries& translate) const {
    total += weight * translate;
  }
};

struct Relaxation {
  template <class Entries>
  void operator()(Entries& least, const Entries& translate) const {
    const Entries via = translate + 1;
    least = via < least ? via : least;
  }
};

template <class Rule>
void apply_one_by_one(const Space& space, const Entry* before, Vector column, Rule rule,
                      Entry* after) {
  for (Vector v = 0; v < space.size(); ++v) {
    after[v] = before[v];
    rule(after[v], before[space.add(v, column)]);
    if (space.levels() == 3) rule(after[v], before[space.subtract(v, column)]);
  }
}

#ifdef FRACDESIGN_AVX2
// NOLINTBEGIN(portability-simd-intrinsics)
constexpr Vector kLanes = 8;
using Lanes = Entry __attribute__((vector_size(kLanes * sizeof(Entry))));

FRACDESIGN_AVX2 inline Lanes load(const Entry* first) {
  Lanes lanes;
  std::memcpy(&lanes, first, sizeof lanes);
  return lanes;
}

// The column's three low digits permute the lanes, and its other digits the registers.
template <class Rule>
FRACDESIGN_AVX2 void apply_binary(Vector size, const Entry* before, Vector column, Rule rule,
                                  Entry* after) {
  const auto order = reinterpret_cast<__m256i>(Lanes{0, 1, 2, 3, 4, 5, 6, 7} ^ (column % kLanes));
  for (Vector v = 0; v < size; v += kLanes) {
    const auto source = reinterpret_cast<__m256i>(load(before + (v ^ (column / kLanes * kLanes))));
    Lanes lanes = load(before + v);
    rule(lanes, reinterpret_cast<Lanes>(_mm256_permutevar8x32_epi32(source, order)));
    std::memcpy(after + v, &lanes, sizeof lanes);
  }
}

FRACDESIGN_AVX2 inline Lanes gather(const Entry* chunk, const std::uint8_t* places) {
  const __m256i wide =
      _mm256_cvtepu8_epi32(_mm_loadl_epi64(reinterpret_cast<const __m128i*>(places)));
  return reinterpret_cast<Lanes>(
      _mm256_i32gather_epi32(reinterpret_cast<const int*>(chunk), wide, sizeof(Entry)));
}

// Within a chunk of 81 entries, a row of the table of sums says where each translate lies.
template <class Rule>
FRACDESIGN_AVX2 void apply_ternary(Vector size, const Entry* before, Vector column, Rule rule,
                                   Entry* after) {
  using ternary::kChunk;
  const std::array<Vector, 2> steps{column, ternary::add(column, column)};
  for (Vector chunk = 0; chunk < size; chunk += kChunk) {
    for (Vector start = 0; start < kChunk; start += kLanes) {
      const Vector low = std::min(start, kChunk - kLanes);  // the last register overlaps
      Lanes lanes = load(before + chunk + low);
      for (const Vector step : steps) {
        const Entry* const source = before + ternary::add(chunk, step / kChunk * kChunk);
        rule(lanes, gather(source, &ternary::kSums[step % kChunk][low]));
      }
      std::memcpy(after + chunk + low, &lanes, sizeof lanes);
    }
  }
}
// NOLINTEND(portability-simd-intrinsics)
#endif

template <class Rule>
void apply(const Space& space, const Table& before, Vector column, Rule rule, Table& after) {
  after.resize(before.size());
#ifdef FRACDESIGN_AVX2
  if (space.dimension() >= 4 && __builtin_cpu_supports("avx2")) {
    const auto kernel = space.levels() == 2 ? apply_binary<Rule> : apply_ternary<Rule>;
    return kernel(space.size(), before.data(), column, rule, after.data());
  }
#endif
  apply_one_by_one(space, before.data(), column, rule, after.data());
}

}  // namespace

void add_translates(const Space& space, const Table& before, Vector column, std::uint32_t weight,
                    Table& after) {
  apply(space, before, column, WeightedSum{weight}, after);
}

void relax_translates(const Space& space, const Table& before, Vector column, Table& after) {
  apply(space, before, column, Relaxation{}, after);
}

}  // namespace fracdesign
