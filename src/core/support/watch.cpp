#include "core/support/watch.h"

namespace fracdesign {

void Watch::look() {
  // A poll calls into R. Twenty a second are enough to answer an interrupt promptly.
  constexpr Seconds kBetweenPolls = 0.05;
  next_look_ = steps_ + kStepsBetweenLooks;
  const Seconds elapsed = std::chrono::duration<Seconds>(Clock::now() - start_).count();
  if (poll_ && elapsed - last_poll_ >= kBetweenPolls) {
    last_poll_ = elapsed;
    poll_(examined_);
  }
  if (elapsed > limit_) throw OutOfTime();
}

}  // namespace fracdesign
