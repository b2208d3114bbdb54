// Figures as a web page or another program reads them.
#pragma once

#include "tb/output/figure.h"
#include "tb/output/result_json.h"

namespace pagewave {

Json figures_json(const std::vector<Figure>& figures);

}  // namespace pagewave
