// The columns of the model matrix.
//
// A factor enters the model through its shapes: its powers from 1 up, or its contrasts. A run's
// shapes are laid side by side after a leading 1, and each column is a product of some of them.
#pragma once

#include "core/custom/query.h"

namespace fracdesign::custom {

using Slot = std::uint32_t;  // a place among a run's shapes
using Column = std::uint32_t;

// Products of shapes, padded with the leading 1 to one length.
class Products {
 public:
  Products() = default;
  explicit Products(const std::vector<std::vector<Slot>>& lists);

  Index size() const { return size_; }
  void evaluate(const Real* shapes, Real* out) const {
    const Slot* slot = slots_.data();
    for (Index i = 0; i < size_; ++i, slot += 2) out[i] = shapes[slot[0]] * shapes[slot[1]];
    for (const Slot* end = slots_.data() + slots_.size(); slot != end;) {
      for (Index i = 0; i < size_; ++i) out[i] *= shapes[*slot++];
    }
  }

 private:
  Index size_ = 0;
  std::vector<Slot> slots_;  // the first two of each product, then all third ones, and so on
};

// How one factor enters the model.
struct Entry {
  Slot first_slot = 0;
  Index shapes = 0;
  Reals values;                 // setting by setting, its shapes
  std::vector<Column> columns;  // those that it is in, shape by shape
  std::vector<Index> ends;      // where each shape's columns end
  Products cofactors;           // what its shape is multiplied by in each of them

  const Real* at(Setting setting) const { return values.data() + setting * shapes; }
  // Which of its shapes the slot holds, from 1; 0 if none.
  Index shape_in(Slot slot) const {
    return slot >= first_slot && slot < first_slot + shapes ? slot - first_slot + 1 : 0;
  }
};

// The columns come term by term. Within a term, the first factor's contrast changes fastest. The
// contrasts are orthogonal polynomials with a mean square of 1.
class Model {
 public:
  explicit Model(const Query& query);

  Index parameters() const { return columns_.size(); }
  Index slots() const { return slots_; }
  const Entry& entry(Factor factor) const { return entries_[factor]; }
  const std::vector<Slot>& column(Index column) const { return columns_[column]; }

  void shapes_of(const Row& row, Real* shapes) const;
  // For a point between the settings, too.
  void shapes_at(const Reals& coded, Real* shapes) const;
  void expand(const Real* shapes, Real* columns) const { products_.evaluate(shapes, columns); }

 private:
  void add_columns(const Term& term);
  void list_columns(Entry& entry) const;

  const Scales& scales_;
  std::vector<Entry> entries_;
  Slot slots_ = 1;
  std::vector<std::vector<Slot>> columns_;
  Products products_;
};

}  // namespace fracdesign::custom
