#include "core/custom/rule.h"

#include <limits>
#include <stdexcept>

namespace fracdesign::custom {
namespace {

constexpr Real kUnknown = std::numeric_limits<Real>::quiet_NaN();

Index operands(Opcode opcode) {
  if (opcode <= Opcode::kLookup) return 0;
  if (opcode <= Opcode::kSqrt || opcode == Opcode::kLog) return 1;
  return opcode == Opcode::kIfElse ? 3 : 2;
}

bool is_true(Real x) { return x < 0 || x > 0; }

Real unary(Opcode opcode, Real x) {
  if (opcode == Opcode::kNegate) return -x;
  if (opcode == Opcode::kAbs) return std::abs(x);
  if (opcode == Opcode::kSqrt) return x < 0 ? kUnknown : std::sqrt(x);
  // Its last bit may differ between platforms, which the slack in R's comparisons absorbs.
  if (opcode == Opcode::kLog) return x < 0 ? kUnknown : std::log(x);
  return std::isnan(x) ? x : static_cast<Real>(x == 0);
}

Real binary(Opcode opcode, Real x, Real y) {
  const auto if_known = [&](Real value) { return std::isunordered(x, y) ? kUnknown : value; };
  switch (opcode) {
    case Opcode::kAdd:
      return x + y;
    case Opcode::kSubtract:
      return x - y;
    case Opcode::kMultiply:
      return x * y;
    case Opcode::kDivide:
      return x / y;
    case Opcode::kPower:
      // As R does it: a run on the boundary must pass the user's own test, even if that depends on
      // the last bit of this platform's pow().
      return y == 2 ? x * x : std::pow(x, y);
    case Opcode::kMin:
      return if_known(std::min(x, y));
    case Opcode::kMax:
      return if_known(std::max(x, y));
    case Opcode::kLess:
      return if_known(x < y);
    case Opcode::kAtMost:
      return if_known(x <= y);
    case Opcode::kGreater:
      return if_known(x > y);
    case Opcode::kAtLeast:
      return if_known(x >= y);
    case Opcode::kEqual:
      return if_known(x == y);
    case Opcode::kUnequal:
      return if_known(x != y);
    case Opcode::kAnd:
      return x == 0 || y == 0 ? 0 : if_known(1);
    default:
      return is_true(x) || is_true(y) ? 1 : if_known(0);
  }
}

Real if_else(Real test, Real yes, Real no) {
  if (std::isnan(test)) return test;
  return test == 0 ? no : yes;
}

void require(bool valid) {
  if (!valid) throw std::invalid_argument("the rule is malformed");
}

}  // namespace

Rule::Rule(std::vector<Instruction> program, Reals constants, std::vector<Lookup> tables,
           FactorCount factors)
    : program_(std::move(program)), constants_(std::move(constants)), tables_(std::move(tables)) {
  Index depth = 0;
  for (const auto& [opcode, argument] : program_) {
    require(opcode >= Opcode::kConstant && opcode <= Opcode::kLog && depth >= operands(opcode));
    require(opcode != Opcode::kConstant || argument < constants_.size());
    require(opcode != Opcode::kFactor || argument < factors);
    require(opcode != Opcode::kLookup || argument < tables_.size());
    depth = depth - operands(opcode) + 1;
  }
  require(depth == 1);
}

bool Rule::reads(Factor factor) const {
  return std::any_of(program_.begin(), program_.end(), [&](const Instruction& one) {
    return (one.opcode == Opcode::kFactor && one.argument == factor) ||
           (one.opcode == Opcode::kLookup && tables_[one.argument].factor == factor);
  });
}

Truth Rule::judge(const Row& row, const Reals& real, Reals& stack) const {
  if (empty()) return Truth::kTrue;
  stack.resize(program_.size());
  Real* end = stack.data();
  for (const auto& [opcode, argument] : program_) {
    if (opcode == Opcode::kConstant) {
      *end++ = constants_[argument];
    } else if (opcode == Opcode::kFactor) {
      *end++ = real[argument];
    } else if (opcode == Opcode::kLookup) {
      *end++ = tables_[argument].entries[row[tables_[argument].factor]];
    } else if (operands(opcode) == 1) {
      end[-1] = unary(opcode, end[-1]);
    } else if (opcode == Opcode::kIfElse) {
      end -= 2;
      end[-1] = if_else(end[-1], end[0], end[1]);
    } else {
      --end;
      end[-1] = binary(opcode, end[-1], end[0]);
    }
  }
  if (std::isnan(stack[0])) return Truth::kUnknown;
  return stack[0] == 0 ? Truth::kFalse : Truth::kTrue;
}

}  // namespace fracdesign::custom
