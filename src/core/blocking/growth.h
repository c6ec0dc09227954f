// All candidates for two sizes past the catalogues, made from the catalogue of 128 runs.
#pragma once

#include "core/blocking/blocker.h"

namespace fracdesign {

// Resolution IV in 128 runs with clear interactions required, and resolution III in 64 runs.
bool can_grow(const Request& request);

// Offers every fraction that can keep the required interactions clear. True if that was finished
// within the steps, or the blocker needs no more.
//
// Dropping factors leaves the others' interactions clear. So each such fraction can be reached by
// adding columns to one of the catalogue's largest fractions that holds part of the pattern.
//
// Folding over a fraction of resolution III gives one with twice the runs, one more factor and only
// words of even length. So the 64-run fractions come from the even ones of 128 runs, by removing
// one column and adding it to all the others.
bool offer_grown(const Request& request, const Catalogue& catalogue, Blocker& blocker, Steps steps,
                 Watch& watch);

}  // namespace fracdesign
