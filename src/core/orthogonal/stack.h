// Stacks smaller arrays so that their words cancel.
#pragma once

#include "core/orthogonal/attempt.h"
#include "core/orthogonal/stack_plan.h"

namespace fracdesign::orthogonal {

// A layer still meets the request when a factor's levels are renamed in it, or when two factors of
// which the same is asked swap columns. Both change only its pairs with the runs of other layers.
// From random choices, this improves one layer at a time, in O(its runs * all runs * factors).
Columns stack_layers(Layers layers, Attempt& attempt);

}  // namespace fracdesign::orthogonal
