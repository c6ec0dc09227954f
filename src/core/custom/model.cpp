#include "core/custom/model.h"

#include <stdexcept>

namespace fracdesign::custom {
namespace {

void write_powers(Real x, Index count, Real* out) {
  Real power = 1;
  for (Index i = 0; i < count; ++i) out[i] = power *= x;
}

// Each polynomial is x times the last, made orthogonal to all before it. A second pass removes what
// rounding left of them.
Reals contrasts(Index levels) {
  const auto count = static_cast<Real>(levels);
  Matrix basis(levels, levels);
  std::fill_n(basis[0], levels, 1);
  Reals values(levels * (levels - 1));
  for (Index degree = 1; degree < levels; ++degree) {
    Real* own = basis[degree];
    for (Index i = 0; i < levels; ++i) {
      own[i] = basis[degree - 1][i] * (static_cast<Real>(i) - (count - 1) / 2);
    }
    for (Index i = 0; i < 2 * degree; ++i) {
      const Real* lower = basis[i % degree];
      add_multiple(own, -dot(own, lower, basis.width()) / count, lower, basis.width());
    }
    const Real size = std::sqrt(dot(own, own, basis.width()) / count);
    for (Index i = 0; i < levels; ++i) values[i * (levels - 1) + degree - 1] = own[i] /= size;
  }
  return values;
}

Entry entry_of(const Scale& scale, Index degree) {
  Entry entry;
  if (scale.categorical && degree > 0) {
    entry.shapes = scale.count() - 1;
    entry.values = contrasts(scale.count());
    return entry;
  }
  entry.shapes = degree;
  entry.values.resize(scale.count() * degree);
  for (Index i = 0; i < scale.count(); ++i) {
    write_powers(scale.coded[i], degree, entry.values.data() + i * degree);
  }
  return entry;
}

}  // namespace

Products::Products(const std::vector<std::vector<Slot>>& lists) : size_(lists.size()) {
  Index length = 2;
  for (const auto& list : lists) length = std::max(length, list.size());
  slots_.resize(length * size_);
  for (Index i = 0; i < size_; ++i) {
    for (Index place = 0; place < lists[i].size(); ++place) {
      slots_[place < 2 ? 2 * i + place : place * size_ + i] = lists[i][place];
    }
  }
}

Model::Model(const Query& query) : scales_(query.scales) {
  for (Factor factor = 0; factor < query.factors(); ++factor) {
    Index degree = 0;
    for (const Term& term : query.terms) degree = std::max(degree, term[factor]);
    Entry& entry = entries_.emplace_back(entry_of(scales_[factor], degree));
    entry.first_slot = slots_;
    slots_ += static_cast<Slot>(entry.shapes);
  }
  for (const Term& term : query.terms) add_columns(term);
  products_ = Products(columns_);
  for (Entry& entry : entries_) list_columns(entry);
}

void Model::add_columns(const Term& term) {
  std::vector<std::vector<Slot>> own(1);
  for (Factor factor = 0; factor < term.size(); ++factor) {
    if (term[factor] == 0) continue;
    const Entry& entry = entries_[factor];
    const Index end = scales_[factor].categorical ? entry.shapes : term[factor];
    std::vector<std::vector<Slot>> longer;
    for (Index shape = term[factor] - 1; shape < end; ++shape) {
      for (const auto& product : own) {
        longer.emplace_back(product).push_back(entry.first_slot + static_cast<Slot>(shape));
      }
      if (parameters() + longer.size() > kMostParameters) {
        throw std::invalid_argument("the model has too many parameters");
      }
    }
    own = std::move(longer);
  }
  columns_.insert(columns_.end(), own.begin(), own.end());
}

void Model::list_columns(Entry& entry) const {
  std::vector<std::vector<Slot>> cofactors;
  for (Slot slot = entry.first_slot; slot < entry.first_slot + entry.shapes; ++slot) {
    for (Column column = 0; column < parameters(); ++column) {
      const std::vector<Slot>& slots = columns_[column];
      const auto place = std::find(slots.begin(), slots.end(), slot);
      if (place == slots.end()) continue;
      entry.columns.push_back(column);
      std::vector<Slot>& others = cofactors.emplace_back(slots);
      others.erase(others.begin() + (place - slots.begin()));
    }
    entry.ends.push_back(entry.columns.size());
  }
  entry.cofactors = Products(cofactors);
}

void Model::shapes_of(const Row& row, Real* shapes) const {
  *shapes++ = 1;
  for (Factor factor = 0; factor < entries_.size(); ++factor) {
    const Entry& entry = entries_[factor];
    const Real* values = entry.at(row[factor]);
    for (Index shape = 0; shape < entry.shapes; ++shape) *shapes++ = values[shape];
  }
}

void Model::shapes_at(const Reals& coded, Real* shapes) const {
  shapes[0] = 1;
  for (Factor factor = 0; factor < entries_.size(); ++factor) {
    const Entry& entry = entries_[factor];
    Real* own = shapes + entry.first_slot;
    if (scales_[factor].categorical) {
      std::copy_n(entry.at(static_cast<Setting>(coded[factor])), entry.shapes, own);
    } else {
      write_powers(coded[factor], entry.shapes, own);
    }
  }
}

}  // namespace fracdesign::custom
