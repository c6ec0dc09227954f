#include "core/fraction/word_tables.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace fracdesign {
namespace {

constexpr Index kOrders = std::tuple_size_v<ShortWords>;

// A line is the vectors v, v + c and v + 2c for the new column c. Multiplying an effect at one of
// them by a power of the new factor gives an effect of the next order at another.
void add_on_line(ShortWords& first, ShortWords& second, ShortWords& third) {
  for (Index j = kOrders - 1; j > 0; --j) {
    first[j] += second[j - 1] + third[j - 1];
    second[j] += first[j - 1] + third[j - 1];
    third[j] += first[j - 1] + second[j - 1];
  }
}

void remove_on_line(ShortWords& first, ShortWords& second, ShortWords& third) {
  for (Index j = 1; j < kOrders; ++j) {
    first[j] -= second[j - 1] + third[j - 1];
    second[j] -= first[j - 1] + third[j - 1];
    third[j] -= first[j - 1] + second[j - 1];
  }
}

// At two levels, annealing spends much of its time here. Folding over the orders unrolls the loop.
template <Index... Order>
void add_on_pair(ShortWords& first, ShortWords& second, std::index_sequence<Order...> /*orders*/) {
  const ShortWords first_before = first;
  const ShortWords second_before = second;
  ((first[Order + 1] += second_before[Order]), ...);
  ((second[Order + 1] += first_before[Order]), ...);
}

template <Index... Order>
void remove_on_pair(ShortWords& first, ShortWords& second,
                    std::index_sequence<Order...> /*orders*/) {
  std::uint64_t in_first = first[0];
  std::uint64_t in_second = second[0];
  const auto next = [&](Index order) {
    const std::uint64_t below = std::exchange(in_first, first[order] -= in_second);
    in_second = second[order] -= below;
  };
  (next(Order + 1), ...);
}

void add_on_line(ShortWords& first, ShortWords& second) {
  add_on_pair(first, second, std::make_index_sequence<kOrders - 1>{});
}

void remove_on_line(ShortWords& first, ShortWords& second) {
  remove_on_pair(first, second, std::make_index_sequence<kOrders - 1>{});
}

}  // namespace

WordTables::WordTables(const Space& space, Watch& watch)
    : space_(space), watch_(&watch), effects_(space.size()) {
  effects_[0][0] = 1;
}

// Visits each set v, v + column, ... once, starting where one digit of `column` is zero.
template <class Update>
void WordTables::for_each_line(Vector column, Update update) {
  watch_->step(Steps{2} * space_.levels() * space_.size());
  const Vector low = space_.unit(lowest_bit(space_.support(column)));
  for (Vector high = 0; high < space_.size(); high += low * space_.levels()) {
    for (Vector v = high; v < high + low; ++v) {
      const Vector next = space_.add(v, column);
      if (space_.levels() == 2) {
        update(effects_[v], effects_[next]);
      } else {
        update(effects_[v], effects_[next], effects_[space_.add(next, column)]);
      }
    }
  }
}

void WordTables::add(Vector column) {
  words_ = words_ + gain(column);
  for_each_line(column, [](auto&... entries) { add_on_line(entries...); });
  columns_.push_back(column);
}

void WordTables::remove(Vector column) {
  for_each_line(column, [](auto&... entries) { remove_on_line(entries...); });
  words_ = words_ - gain(column);
  columns_.erase(std::find(columns_.begin(), columns_.end(), column));
}

void WordTables::assign(const Vectors& columns) {
  Vectors have = columns_;
  Vectors want = columns;
  std::sort(have.begin(), have.end());
  std::sort(want.begin(), want.end());
  Vectors changes;
  std::set_difference(have.begin(), have.end(), want.begin(), want.end(),
                      std::back_inserter(changes));
  if (2 * changes.size() > have.size()) {
    *this = WordTables(space_, *watch_);
    have.clear();
    changes.clear();
  }
  for (const Vector column : changes) remove(column);
  changes.clear();
  std::set_difference(want.begin(), want.end(), have.begin(), have.end(),
                      std::back_inserter(changes));
  for (const Vector column : changes) add(column);
}

Vector WordTables::worst_column() const {
  return *std::max_element(columns_.begin(), columns_.end(),
                           [&](Vector a, Vector b) { return loss(a) < loss(b); });
}

ShortWords WordTables::gain_without(Vector column, Vector v) const {
  ShortWords own = effects_[v];
  ShortWords next = effects_[space_.add(v, column)];
  if (space_.levels() == 2) {
    remove_on_line(own, next);
  } else {
    ShortWords last = effects_[space_.subtract(v, column)];
    remove_on_line(own, next, last);
  }
  return own;
}

}  // namespace fracdesign
