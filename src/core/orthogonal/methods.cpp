#include "core/orthogonal/methods.h"

#include "core/orthogonal/column_choice.h"
#include "core/orthogonal/pseudofactors.h"
#include "core/orthogonal/swap_search.h"

namespace fracdesign::orthogonal {

Methods::Methods(const Request& request, const Shelf& shelf, Watch& watch) : request_(request) {
  if (request.is_split()) {
    plot_sources_.emplace(request, shelf, watch);
  } else if (!request.has_strata()) {
    sources_.emplace(request, shelf, watch);
  }
}

Index Methods::sources() const {
  if (sources_) return sources_->count();
  return plot_sources_ && !lacks_held() ? plot_sources_->count() : 0;
}

Pool Methods::pool(Index source, bool vary, Random& random, Watch& watch) const {
  if (!plot_sources_) return sources_ ? sources_->pool(source, random, watch) : Pool();
  const bool at_random = vary && random.below(2) == 0;
  return plot_sources_->pool(source, held_, at_random, random, watch);
}

Columns Methods::construct(Index source, Random& random, Watch& watch) const {
  return pool(source, false, random, watch).first_columns(request_.levels);
}

void Methods::prepare(Watch& watch) {
  if (costs_ || request_.runs > kMostPairedRuns || !PairCosts::can_hold(request_)) return;
  costs_.emplace(request_);
  watch.step(static_cast<Steps>(costs_->size() * request_.columns() * costs_->width()));
}

void Methods::use_plain(const Columns& table) {
  if (request_.blocked()) {
    plain_ = table;
  } else if (sources_) {
    sources_->add({request_.levels, table, {}});
  }
}

bool Methods::applies(Method method) const {
  // A walk takes time with the cube of the runs, and in more it would not end within its turn.
  constexpr RunCount kMostSwappedRuns = 256;
  switch (method) {
    case Method::kPseudofactors:
      return may_be_regular(request_);
    case Method::kColumnChoice:
      return costs_ && sources() > 0;
    case Method::kBlocks:
      return costs_ && !plain_.empty();
    default:
      if (method == Method::kSymmetric && request_.has_strata()) return false;
      return costs_ && request_.runs <= kMostSwappedRuns && !lacks_held();
  }
}

Columns Methods::run(Method method, const Columns& best, Attempt& attempt) const {
  if (method == Method::kPseudofactors) return search_pseudofactors(attempt);
  if (!costs_) return {};
  if (request_.has_strata()) {
    return search_in_strata(*costs_, method == Method::kPolish ? best : Columns(), attempt);
  }
  if (method == Method::kSymmetric) return search_symmetric(*costs_, held_, attempt);
  if (method == Method::kSwaps) return search_swaps(*costs_, held_, attempt);
  if (method == Method::kPolish) return polish(*costs_, best, attempt);
  if (method == Method::kBlocks) return search_blocks(*costs_, plain_, attempt);
  const Index count = sources();
  if (count == 0) return {};
  Index source = attempt.random.below(count);
  return choose_columns(
      *costs_, [&] { return pool(source++ % count, true, attempt.random, attempt.watch); },
      attempt);
}

}  // namespace fracdesign::orthogonal
