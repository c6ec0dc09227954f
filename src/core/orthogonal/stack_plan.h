// Which smaller arrays to stack for a request.
#pragma once

#include <functional>

#include "core/orthogonal/search.h"

namespace fracdesign::orthogonal {

// Some runs of a design. If each layer meets a request within its own blocks, so do all together.
struct Layer {
  Columns table;      // its blocks are numbered as in the whole design
  bool shares_plots;  // with another layer, so that its held factors must stay as they are
};
using Layers = std::vector<Layer>;

// The words of layers whose levels are shuffled independently add up, on average, in the units of
// Assessment. So the layers with fewest words in all are a knapsack problem, over the sizes for
// which `find` gives an array within the allowance. Returns that plan and the best of equal layers,
// whose words cancel more often; or fewer plans, if there are not two.
std::vector<Layers> plan_stacks(const Request& request,
                                const std::function<Finding(const Request&)>& find,
                                const Allowance& allowance, const Shelf& shelf);

}  // namespace fracdesign::orthogonal
