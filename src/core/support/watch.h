// Deadlines, interruption and progress for long searches.
#pragma once

#include <chrono>
#include <exception>
#include <functional>
#include <limits>
#include <utility>

#include "core/support/types.h"

namespace fracdesign {

// Thrown by Watch::step() when the deadline has passed.
struct OutOfTime : std::exception {
  const char* what() const noexcept override { return "out of time"; }
};

constexpr Seconds kForever = std::numeric_limits<Seconds>::infinity();
constexpr Steps kNoStepLimit = std::numeric_limits<Steps>::max();

// Every long loop reports its work here. A watch belongs to one thread.
class Watch {
 public:
  // Gets the number of things examined so far; it stops the search by throwing.
  using Poll = std::function<void(Count)>;

  explicit Watch(Seconds limit = kForever, Poll poll = {})
      : limit_(limit), poll_(std::move(poll)) {}

  void step(Steps work = 1) {
    steps_ += work;
    if (steps_ >= next_look_) look();
  }
  // Reads the clock now, and polls if it is time to.
  void look();
  // Removes the deadline, so that a design found in time can still be completed and checked. The
  // user can still interrupt.
  void lift_deadline() { limit_ = kForever; }

  Steps steps() const { return steps_; }
  void examined(Count things = 1) { examined_ += things; }
  Count examined_so_far() const { return examined_; }

 private:
  using Clock = std::chrono::steady_clock;
  // Reading the clock costs far more than a step, so it is read only this often.
  static constexpr Steps kStepsBetweenLooks = 50000;

  Seconds limit_;
  Poll poll_;
  Clock::time_point start_ = Clock::now();
  Seconds last_poll_ = 0;
  Steps steps_ = 0;
  Steps next_look_ = kStepsBetweenLooks;
  Count examined_ = 0;
};

// A budget of work. It is counted in steps, so where it ends does not depend on the machine.
//
// The arguments of step() are rough estimates of a loop's work. A budget's end decides which design
// a seeded call gets, so changing an estimate or a budget can change released results. Budgets and
// other tuned constants in the core trade time against quality; unless a comment derives one,
// nothing but those results depends on its exact value.
class Allowance {
 public:
  Allowance(const Watch& watch, Steps steps)
      : watch_(watch), start_(watch.steps()), steps_(steps) {}
  bool spent() const { return watch_.steps() - start_ > steps_; }

 private:
  const Watch& watch_;
  Steps start_;
  Steps steps_;
};

}  // namespace fracdesign
