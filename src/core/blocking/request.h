// What the experimenter asks for, and what comes back.
#pragma once

#include <algorithm>
#include <optional>

#include "core/catalogue/catalogue.h"
#include "core/graph/colouring.h"
#include "core/graph/requirement.h"

namespace fracdesign {

enum class Criterion {
  kAberration,  // least aberration, then most clear interactions
  kClear,       // the other way round
  kAny,         // the first design that meets the request
};

// Where the effects confounded with blocks come in.
enum class BlockRanking {
  kLast,  // after the criterion, fewest of two factors, then of three, and so on
  kW1,    // among the word lengths, as in Cheng and Wu (2002); these two go with kAberration
  kW2,
};

// Throughout this folder s is the number of levels, and X is Godolphin's matrix: it has a column
// for each factor, and its rows span the block that holds the first run.
struct Request {
  Space space;
  Dimension block_dimension;  // q: a block has s^q runs
  Graph required;             // one vertex per factor
  Resolution resolution;      // at least 3
  Criterion criterion;
  bool may_confound_interactions;  // with blocks
  // If false, a required interaction may be aliased with other two-factor interactions, but not
  // with a main effect or another required one.
  bool must_be_clear;
  // By factor, in a split plot; else empty. The "blocks" are then whole plots: these factors have
  // zero columns in X, and interactions that are constant in each whole plot still count as clear.
  std::vector<bool> whole_plot;
  BlockRanking ranking = BlockRanking::kLast;
  Matcher matcher = Matcher::kAuto;

  bool is_split_plot() const { return !whole_plot.empty(); }
  FactorCount whole_plot_factors() const {
    return static_cast<FactorCount>(std::count(whole_plot.begin(), whole_plot.end(), true));
  }
  // For up to 64 factors.
  Bits whole_plot_set() const;
  // Are any effects lost to blocks?
  bool is_blocked() const { return block_words() > 0 && !is_split_plot(); }
  Count least_clear() const { return must_be_clear ? required.edge_count() : 0; }
  // The words whose span costs clear interactions.
  Vectors confounding(const BlockedFraction& design) const {
    return is_split_plot() ? Vectors{} : design.block_words;
  }
  FactorCount factors() const { return required.size(); }
  Dimension block_words() const { return space.dimension() - block_dimension; }
  // How many different columns the X matrix can have.
  ColourCount colours() const { return (space.unit(block_dimension) - 1) / (space.levels() - 1); }
};

// A design that meets the request. Factor f has the fraction's column places[f].
struct Solution {
  BlockedFraction design;
  Vertices places;
  Count clear;
};

enum class Verdict {
  kOptimal,         // no design is better than the one found
  kFound,           // a design, without that proof
  kTooManyFactors,  // no fraction of that resolution exists
  kNoFraction,      // none keeps the required interactions clear, even without blocks
  kColouring,       // blocks of this size cannot separate the factors that interact
  kTooFewPlots,     // the whole-plot factors alone do not fit into so few whole plots
  kNoBlocking,      // some fraction keeps them clear, but none does once it is blocked
  kNoDesign,        // none does once it is blocked; whether any does before is not known
  kUndecided,       // nothing found and nothing proven
};

struct Answer {
  Verdict verdict = Verdict::kUndecided;
  std::optional<Solution> solution;  // with kOptimal and kFound
  std::optional<Rank> rank;          // of the fraction in its catalogue
  bool out_of_time = false;
  Count clear_bound = 0;  // no design for this request has more clear interactions
  Vertices clash;         // with kColouring
};

// The same request in a single block, for any design.
Request without_strata(Request request);

// The request for a split plot's whole-plot factors alone, in one run for each whole plot.
Request whole_plot_request(const Request& request);

// The dimension that a split plot's whole-plot factors span.
Dimension whole_plot_rank(const BlockedFraction& design);

// The design with its factors "in place": column f belongs to factor f.
BlockedFraction assigned_design(const Solution& solution);

// With each factor on its own column and these `clear` interactions: are the required ones
// estimable, and are just the whole-plot factors constant in whole plots?
bool suits_in_place(const Request& request, const BlockedFraction& design, const Graph& clear);

// What a design with its factors in place fails to meet, judged from its vectors alone; or null.
const char* shortfall(const Request& request, const BlockedFraction& design);

// Checks the solution against the request from its vectors alone, with nothing kept from the
// search. Throws std::logic_error if it falls short.
void verify(const Request& request, const Solution& solution);

}  // namespace fracdesign
