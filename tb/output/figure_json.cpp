#include "tb/output/figure_json.h"

#include <nlohmann/json.hpp>

namespace pagewave {

Json figures_json(const std::vector<Figure>& figures) {
  Json list = Json::array();
  for (const Figure& figure : figures) {
    list.push_back({{"title", figure.title},
                    {"header", figure.table.header},
                    {"rows", figure.table.rows},
                    {"legend", figure.legend}});
  }
  return list;
}

}  // namespace pagewave
