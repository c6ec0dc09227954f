// One thread's way from table to table: the moves that keep to the region and to the holds.
#pragma once

#include "core/custom/information.h"

namespace fracdesign::custom {

// The best table so far. It is written as the walk goes, so that a deadline loses nothing.
struct Record {
  Rows table;
  Score score = kNever;

  bool empty() const { return score == kNever; }
  void offer(const Information& information) {
    if (information.score() <= score + kLeastGain) return;
    table = information.table();
    score = information.score();
  }
};

class Walk {
 public:
  Walk(const Problem& problem, Seed seed, Watch& watch);

  Information& information() { return information_; }
  void choose_from(const Menus& menus) { menus_ = &menus; }
  // From now on no move leaves the menus, and a factor with an empty menu stays as it is.
  void keep_to(const Menus& menus);
  // Does the table keep to the region and to the holds?
  bool is_valid(const Rows& table);
  bool allows(const Row& row) { return region_.allows(row); }

  // Sets out from `start` or, if that is null, a random table. False if it stays singular.
  bool set_out(const Rows* start);
  // Takes gains until a pass over the runs finds none; after the first pass, only for `steps`.
  void descend(Steps steps, Record& record);
  // Takes ever smaller losses too. Starts from a table that has descended.
  void anneal(Steps steps, Record& record);
  // Redraws a little and descends, again and again, and undoes what ends worse.
  void kick_about(Steps steps, Record& record);

 private:
  // walk.cpp
  bool reach_full_rank();
  Rows random_table();
  bool redraw(const Runs& runs, const Factors& factors, Index most_tries);
  bool draw(Row& row, const Flags& open, Index most_tries);
  void kick();
  Reals sample_losses();
  Run next_run();
  Run random_run();

  // moves.cpp. Each offers some changes around one run, and makes those that pass.
  void visit(Run run);
  void move_in_run(Run run, Factor factor);
  void move_in_unit(const Runs& unit, Factor factor);
  bool set_unit(const Runs& unit, Factor factor, Setting setting);
  bool give_way(Row& row, const Factors& factors);
  void slide(Run run, Factor factor, bool up);
  bool pull_back(Row& row, Factor factor);
  void blend(const Runs& unit, Factor factor);
  void pour(const Runs& unit, Factor into, Factor from);
  void trade(Run run, Factor factor);
  void swap_runs(Run run);
  void replace(Run run);
  Run partner_of(Run run);
  bool change_is_allowed();

  enum class Move : std::uint8_t { kAdjustment, kJump };
  Gain bar_for(Move move);
  bool offer(Move move);
  void make_change();
  bool is_hot() const { return temperature_ > 0; }
  const Row& row_of(Run run) const { return information_.table()[run]; }

  const Problem& problem_;
  const Layout& layout_;
  Watch& watch_;
  Random random_;
  Region region_;
  Information information_;
  const Menus* menus_;
  bool keeps_to_menus_ = false;
  Factors sliders_;                  // tied, and free to change by themselves in one run
  std::vector<Factors> companions_;  // of each held factor: the tied ones with the same units
  Real temperature_ = 0;
  Run run_;
  Count moves_ = 0;
  Reals* losses_ = nullptr;  // if set, the jumps' losses are noted here
  Change change_;
  Row row_;
};

}  // namespace fracdesign::custom
