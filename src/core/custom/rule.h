// A condition on a run's real settings, as a program in postfix form. It is data: it can only
// compute a number.
#pragma once

#include "core/efficient/arithmetic.h"

namespace fracdesign::custom {

using efficient::Real;
using efficient::Reals;

using Setting = std::uint16_t;     // a place among a factor's settings, from 0
using Row = std::vector<Setting>;  // one run's settings

// R writes these numbers, so they never change. Operands are pushed from left to right. As in R,
// zero is false, and NaN is a value that is not known: it spreads, except where the other side
// decides an "and" or an "or", and from the branch that is not taken.
enum class Opcode : std::uint8_t {
  // No operand. The instruction's argument says which constant, factor or table.
  kConstant = 1,
  kFactor = 2,  // its real setting
  kLookup = 3,  // the table's entry for its factor's setting
  // One operand.
  kNegate = 4,
  kNot = 5,
  kAbs = 6,
  kSqrt = 7,
  // Two operands.
  kAdd = 8,
  kSubtract = 9,
  kMultiply = 10,
  kDivide = 11,
  kPower = 12,
  kMin = 13,
  kMax = 14,
  kLess = 15,
  kAtMost = 16,
  kGreater = 17,
  kAtLeast = 18,
  kEqual = 19,
  kUnequal = 20,
  kAnd = 21,
  kOr = 22,
  // The test, the value if it is true, and the value if it is false.
  kIfElse = 23,
  // One operand.
  kLog = 24,
};

struct Instruction {
  Opcode opcode;
  Index argument;
};

struct Lookup {
  Factor factor;
  Reals entries;  // one for each setting
};

enum class Truth : std::uint8_t { kFalse, kTrue, kUnknown };

class Rule {
 public:
  Rule() = default;  // always true
  // Throws unless the program leaves one value, and all that it refers to exists.
  Rule(std::vector<Instruction> program, Reals constants, std::vector<Lookup> tables,
       FactorCount factors);

  bool empty() const { return program_.empty(); }
  bool reads(Factor factor) const;
  // Comparisons are exact, so that R finds the same. `stack` is room to work in.
  Truth judge(const Row& row, const Reals& real, Reals& stack) const;

 private:
  std::vector<Instruction> program_;
  Reals constants_;
  std::vector<Lookup> tables_;
};

}  // namespace fracdesign::custom
