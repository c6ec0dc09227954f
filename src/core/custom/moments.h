// The mean of f f' over the region, where f is a point's row of the model matrix.
#pragma once

#include "core/custom/model.h"
#include "core/custom/region.h"

namespace fracdesign::custom {

// A numeric factor covers all of its range, not only its settings. Factors that nothing ties are
// integrated exactly, and the others over a fixed quasi-random sample. The mean is over `pool`, a
// sample of the allowed runs, if there are candidates or the region has next to no volume.
Matrix region_moments(const Query& query, const Model& model, const Rows& pool, Watch& watch);

}  // namespace fracdesign::custom
