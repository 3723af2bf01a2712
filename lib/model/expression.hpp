#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "model/place.hpp"

namespace ftbdd {

using ExpressionId = uint32_t;

// The MEF's stochastic layer. Arguments come in the MEF's order; a switch has condition and value
// for each case and then the default; a histogram has x0 and then bound and value for each bin.
// clang-format off
enum class Operator : uint8_t {
  kConstant, kParameter, kMissionTime, kTestInitiator, kTestFunctionalEvent,
  kNeg, kAdd, kSub, kMul, kDiv, kPi, kAbs, kAcos, kAsin, kAtan, kCos, kCosh, kExp, kLog, kLog10,
  kMod, kPow, kSin, kSinh, kTan, kTanh, kSqrt, kCeil, kFloor, kMin, kMax, kMean,
  kNot, kAnd, kOr, kEq, kDf, kLt, kGt, kLeq, kGeq, kIte, kSwitch,
  kExponential, kGlm, kWeibull, kPeriodicTest,
  kUniform, kNormal, kLognormal, kGamma, kBeta, kHistogram
};
// clang-format on

inline bool is_deviate(Operator op) { return op >= Operator::kUniform; }

// The MEF's element name.
std::string_view name_of(Operator op);
std::optional<Operator> operator_named(std::string_view name);
// What the operator takes ("2 arguments"), or nothing when `count` is right.
std::optional<std::string> arity_problem(Operator op, size_t count);

struct Expression {
  Operator op = Operator::kConstant;
  std::vector<ExpressionId> arguments{};
  double value = 0;
  Place place{};
  std::string name{};          // of the parameter, initiator, functional event or correlation class
  std::string scope{};         // the container from which a parameter is named
  std::string state{};         // of the functional event
  uint32_t parameter = kNone;  // set by resolve()
  // The mission time, which resolve() adds to the arguments unless the last depends on it.
  ExpressionId implicit_time = kNone;
};

struct Parameter : Definition {
  ExpressionId value = kNone;
  std::string unit{};
};

}  // namespace ftbdd
