#include "core/support/parallel.h"

#include <algorithm>
#include <atomic>
#include <future>
#include <vector>

namespace fracdesign {
namespace {

// How often the supervisor wakes to check the deadline and the user's interrupt.
constexpr std::chrono::milliseconds kWakeInterval{20};

struct Cancelled : std::exception {};

// What the workers share with their supervisor.
struct SharedState {
  std::atomic<bool> cancelled{false};
  std::atomic<Count> examined{0};
};

void run_worker(SharedState& shared, Index worker, const std::function<void(Index, Watch&)>& work) {
  Count reported = 0;
  const auto report = [&](Count examined) {
    shared.examined += examined - reported;
    reported = examined;
  };
  Watch watch(kForever, [&](Count examined) {
    report(examined);
    if (shared.cancelled) throw Cancelled();
  });
  try {
    work(worker, watch);
    report(watch.examined_so_far());
  } catch (const Cancelled&) {
    return;  // the thread that set the flag throws the original exception
  } catch (...) {
    shared.cancelled = true;
    throw;
  }
}

}  // namespace

void run_workers(ThreadCount threads, Watch& watch,
                 const std::function<void(Index, Watch&)>& work) {
  SharedState shared;
  std::vector<std::future<void>> workers;  // their destructors join
  try {
    for (Index i = 0; i < std::max<ThreadCount>(threads, 1); ++i) {
      workers.push_back(std::async(std::launch::async, [&, i] { run_worker(shared, i, work); }));
    }
    for (const auto& worker : workers) {
      while (worker.wait_for(kWakeInterval) != std::future_status::ready) {
        watch.examined(shared.examined.exchange(0));
        watch.look();
      }
    }
  } catch (...) {
    shared.cancelled = true;
    throw;
  }
  watch.examined(shared.examined);
  for (auto& worker : workers) worker.get();
}

void run_tasks(Index tasks, ThreadCount threads, Watch& watch,
               const std::function<void(Index, Watch&)>& task) {
  std::atomic<Index> next{0};
  run_workers(std::min(threads, tasks), watch, [&](Index /*worker*/, Watch& own) {
    for (Index i = next++; i < tasks; i = next++) task(i, own);
  });
}

}  // namespace fracdesign
