// The one file that includes igraph, and that knows how 0.10 and 1.0 differ.
#include "core/graph/igraph_calls.h"

#ifdef FRACDESIGN_NO_IGRAPH

namespace fracdesign {

bool has_igraph() { return false; }

Decision lad_decides(const Graph& /*pattern*/, const Graph& /*host*/, Marks /*marks*/,
                     Watch& /*watch*/, Count /*nodes*/) {
  return Decision::kOpen;
}

}  // namespace fracdesign

#else

#include <igraph.h>

#include <array>
#include <cstdio>
#include <mutex>
#include <stdexcept>
#include <string>

namespace fracdesign {
namespace {

// While one exists, igraph reports to it instead of aborting. Builds of igraph are often not
// thread-safe and its handlers take no argument, hence the lock and the static pointer.
class Session {
 public:
  Session(Watch& watch, Count polls) : lock_(mutex()), watch_(watch), polls_left_(polls) {
    current() = this;
    old_error_ = igraph_set_error_handler(on_error);
    old_fatal_ = igraph_set_fatal_handler(on_fatal);
    old_warning_ = igraph_set_warning_handler(igraph_warning_handler_ignore);
    old_interruption_ = igraph_set_interruption_handler(on_poll);
  }
  ~Session() {
    igraph_set_interruption_handler(old_interruption_);
    igraph_set_warning_handler(old_warning_);
    igraph_set_fatal_handler(old_fatal_);
    igraph_set_error_handler(old_error_);
    current() = nullptr;
  }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  // Call this after each igraph function. Exceptions cannot pass through igraph, so they are stored
  // and rethrown here. False if the limit on nodes was reached. An interrupted call may report
  // success, so the flags are checked before the status.
  bool finished(igraph_error_t status) const {
    if (stopped_by_) std::rethrow_exception(stopped_by_);
    if (polls_left_ < 0) return false;
    if (status != IGRAPH_SUCCESS) {
      throw std::runtime_error(std::string("igraph failed: ") + message_.data());
    }
    return true;
  }

 private:
  static std::mutex& mutex() {
    static std::mutex instance;
    return instance;
  }
  static Session*& current() {
    static Session* instance = nullptr;
    return instance;
  }

  static void on_error(const char* reason, const char* /*file*/, int /*line*/,
                       igraph_error_t /*status*/) {
    auto& message = current()->message_;
    if (message[0] == '\0') (void)std::snprintf(message.data(), message.size(), "%s", reason);
    IGRAPH_FINALLY_FREE();
  }

  // A fatal handler must not return, so unwinding is the only alternative to ending R.
  static void on_fatal(const char* reason, const char* /*file*/, int /*line*/) {
    throw std::runtime_error(std::string("igraph failed: ") + reason);
  }

  static bool must_stop() noexcept {
    Session& session = *current();
    try {
      session.watch_.look();
    } catch (...) {
      session.stopped_by_ = std::current_exception();
    }
    if (!session.stopped_by_ && --session.polls_left_ >= 0) return false;
    // igraph would clean up only after returning from the frames that hold its temporaries.
    IGRAPH_FINALLY_FREE();
    return true;
  }

#if IGRAPH_VERSION_MAJOR >= 1
  static igraph_bool_t on_poll() { return must_stop(); }
#else
  static igraph_error_t on_poll(void* /*unused*/) {
    return must_stop() ? IGRAPH_INTERRUPTED : IGRAPH_SUCCESS;
  }
#endif

  std::lock_guard<std::mutex> lock_;
  Watch& watch_;
  Count polls_left_;
  std::exception_ptr stopped_by_;
  std::array<char, 200> message_{};
  igraph_error_handler_t* old_error_;
  igraph_fatal_handler_t* old_fatal_;
  igraph_warning_handler_t* old_warning_;
  igraph_interruption_handler_t* old_interruption_;
};

class IgraphGraph {
 public:
  // The graph must have an edge.
  IgraphGraph(const Graph& graph, const Session& session) {
    std::vector<igraph_integer_t> ends;
    for (const auto& [a, b] : graph.edges()) {
      ends.push_back(static_cast<igraph_integer_t>(a));
      ends.push_back(static_cast<igraph_integer_t>(b));
    }
    const igraph_vector_int_t view = view_of(ends);
    const auto size = static_cast<igraph_integer_t>(graph.size());
    session.finished(igraph_create(&graph_, &view, size, /*directed=*/false));
  }
  ~IgraphGraph() { igraph_destroy(&graph_); }
  IgraphGraph(const IgraphGraph&) = delete;
  IgraphGraph& operator=(const IgraphGraph&) = delete;

  const igraph_t* get() const { return &graph_; }

 private:
  static igraph_vector_int_t view_of(const std::vector<igraph_integer_t>& values) {
    const auto size = static_cast<igraph_integer_t>(values.size());
#if IGRAPH_VERSION_MAJOR >= 1
    return igraph_vector_int_view(values.data(), size);
#else
    igraph_vector_int_t view;
    igraph_vector_int_view(&view, values.data(), size);
    return view;
#endif
  }

  igraph_t graph_{};
};

// For each vertex of the pattern, those of the host that have its mark.
class IgraphDomains {
 public:
  IgraphDomains(FactorCount vertices, const Session& session) {
    session.finished(igraph_vector_int_list_init(&lists_, static_cast<igraph_integer_t>(vertices)));
  }
  ~IgraphDomains() { igraph_vector_int_list_destroy(&lists_); }
  IgraphDomains(const IgraphDomains&) = delete;
  IgraphDomains& operator=(const IgraphDomains&) = delete;

  const igraph_vector_int_list_t* filled(FactorCount places, Marks marks, const Session& session) {
    for (igraph_integer_t v = 0; v < igraph_vector_int_list_size(&lists_); ++v) {
      const bool marked = (marks.pattern & bit(static_cast<Vertex>(v))) != 0;
      for (Vertex place = 0; place < places; ++place) {
        if (marked != ((marks.host & bit(place)) != 0)) continue;
        session.finished(igraph_vector_int_push_back(igraph_vector_int_list_get_ptr(&lists_, v),
                                                     static_cast<igraph_integer_t>(place)));
      }
    }
    return &lists_;
  }

 private:
  igraph_vector_int_list_t lists_{};
};

igraph_error_t call_lad(const igraph_t* pattern, const igraph_t* host,
                        const igraph_vector_int_list_t* domains, igraph_bool_t* found) {
#if IGRAPH_VERSION_MAJOR >= 1
  return igraph_subisomorphic_lad(pattern, host, domains, found, nullptr, nullptr, false);
#else
  return igraph_subisomorphic_lad(pattern, host, domains, found, nullptr, nullptr, false, 0);
#endif
}

}  // namespace

bool has_igraph() { return true; }

Decision lad_decides(const Graph& pattern, const Graph& host, Marks marks, Watch& watch,
                     Count nodes) {
  // Reading the graphs polls once for each vertex.
  Session session(watch, nodes + static_cast<Count>(pattern.size() + host.size()));
  const IgraphGraph small(pattern, session);
  const IgraphGraph large(host, session);
  IgraphDomains lists(pattern.size(), session);
  const bool any_marks = marks.pattern != 0 || marks.host != 0;
  const auto* const domains = any_marks ? lists.filled(host.size(), marks, session) : nullptr;
  igraph_bool_t found = false;
  const igraph_error_t status = call_lad(small.get(), large.get(), domains, &found);
  if (!session.finished(status)) return Decision::kOpen;
  return found ? Decision::kYes : Decision::kNo;
}

}  // namespace fracdesign

#endif
