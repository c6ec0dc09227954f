// A round is one independent attempt at an efficient design: a starting table, and local searches
// from it.
#pragma once

#include "core/efficient/information.h"
#include "core/efficient/record.h"

namespace fracdesign::efficient {

// What all rounds share, and only read.
struct Problem {
  Problem(const Budget& budget, Watch& watch)
      : model(budget), earlier(earlier_information(model, watch)), ties(budget) {}

  Model model;
  Matrix earlier;
  TieBreaker ties;
};

struct Attempt {
  Seed seed;
  Steps steps;  // with none, the round ends at its first table that is not singular
  const Settings* start = nullptr;  // a random one if there is none
  bool shuffle = false;             // the start's runs and factors
  bool breaks_ties = false;
  bool blocks_last = false;  // the start is a design that was found without blocks
};

// About the steps that it takes to price every level of every run.
Steps pass_steps(const Model& model);

// Is there at most one run more than the model needs? The best table is then often hard to reach
// while the second best is easy, so rounds that agree say little.
bool is_nearly_saturated(const Model& model);

// `record` is kept up to date, so it is of use after an interruption too. It stays empty if every
// table that was met is singular.
void run_round(const Problem& problem, const Attempt& attempt, Record& record, Watch& watch);

}  // namespace fracdesign::efficient
