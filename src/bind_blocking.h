// What the bindings of the searches for regular fractions share.
#pragma once

#include "bindings.h"
#include "core/blocking/search.h"

namespace bind {

Criterion criterion_from(const std::string& name);
// The callbacks refer to `request`, which must outlive them.
void add_shipped(const Rcpp::List& library, const Request& request, Candidates& candidates);

}  // namespace bind
