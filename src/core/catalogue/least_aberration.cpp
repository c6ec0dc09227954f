#include "core/catalogue/least_aberration.h"

#include <algorithm>
#include <stdexcept>

#include "core/catalogue/ranking.h"

namespace fracdesign {
namespace {

// The limit of TreeCursor::Rule::kFourLetterWords, which keeps each count of effects in a byte.
constexpr FactorCount kMostFactors = 40;

class CeilingWalk {
 public:
  CeilingWalk(const Space& space, const std::vector<WordCeiling>& ceilings, Watch& watch)
      : ceilings_(ceilings),
        watch_(watch),
        cursor_({space, 4}, TreeCursor::Rule::kFourLetterWords),
        found_(ceilings.size()),
        room_(kMostFactors + 1) {
    cursor_.move_to(space.units());
  }

  std::vector<std::vector<Vectors>> run() {
    visit(0);
    return std::move(found_);
  }

 private:
  // Each further factor is in no fewer words than the `last` one, nor than the average factor.
  bool can_stay_under(FactorCount factors, Count words, Count last) const {
    for (; factors <= kMostFactors; ++factors) {
      for (const WordCeiling& ceiling : ceilings_) {
        if (ceiling.factors == factors && words <= ceiling.words) return true;
      }
      const Count others = std::max<Count>(static_cast<Count>(factors) - 3, 1);
      last = std::max(last, (4 * words + others - 1) / others);
      words += last;
    }
    return false;
  }

  // The most words that the next factor may be in; -1 if there is no use in adding one.
  Count room(FactorCount factors, Count words) {
    std::vector<Count>& known = room_[factors];
    while (known.size() <= static_cast<Index>(words)) {
      const auto before = static_cast<Count>(known.size());
      Count most = -1;
      while (can_stay_under(factors + 1, before + most + 1, most + 1)) ++most;
      known.push_back(most);
    }
    return known[static_cast<Index>(words)];
  }

  void visit(Count words) {
    watch_.examined();
    const FactorCount factors = cursor_.columns().size();
    for (Index i = 0; i < ceilings_.size(); ++i) {
      if (ceilings_[i].factors == factors && words <= ceilings_[i].words) {
        found_[i].push_back(cursor_.columns());
      }
    }
    const Count most = room(factors, words);
    if (most < 0) return;
    for (const Vector column : cursor_.children(most, watch_)) {
      const Count added = cursor_.four_letter_words(column);
      cursor_.descend(column);
      visit(words + added);
      cursor_.ascend();
    }
  }

  const std::vector<WordCeiling>& ceilings_;
  Watch& watch_;
  TreeCursor cursor_;
  std::vector<std::vector<Vectors>> found_;
  std::vector<std::vector<Count>> room_;  // by factors and words
};

}  // namespace

std::vector<std::vector<Vectors>> least_aberration(const Space& space,
                                                   const std::vector<WordCeiling>& ceilings,
                                                   Watch& watch) {
  for (const WordCeiling& ceiling : ceilings) {
    if (ceiling.factors > kMostFactors) throw std::invalid_argument("more than 40 factors");
  }
  std::vector<std::vector<Vectors>> least = CeilingWalk(space, ceilings, watch).run();
  for (std::vector<Vectors>& fractions : least) keep_least_aberration(space, fractions, watch);
  return least;
}

}  // namespace fracdesign
