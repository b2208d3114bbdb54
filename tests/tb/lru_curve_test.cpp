#include <fmt/format.h>

#include "tests/support/support.h"

namespace pagewave::test {
namespace {

TEST(LruCurve, GivesTheFaultsOfARunInEverySize) {
  const std::string workload = "--workload zipf:pages=60:refs=5000:skew=60";
  const auto curve = nlohmann::json::parse(output_of("inspect --json " + workload))["lru_curve"];
  std::size_t step = 0;
  for (const auto& point :
       json_lines(output_of("sweep --json --no-opt --frames 1..61+1 " + workload))) {
    if (step + 1 < curve.size() && curve[step + 1]["frames"] == point["config"]["frames"]) ++step;
    EXPECT_EQ(curve[step]["faults"], point["page_faults"]) << point["config"]["frames"];
  }
  EXPECT_EQ(step + 1, curve.size());
}

TEST(LruCurve, GoesIntoASweepOnRequest) {
  const std::string sweep = fmt::format("sweep --refs {} --frames 3 --policy fifo ", kSilberschatz);
  EXPECT_EQ(json_lines(output_of(sweep + "--json --lru-curve")).at(0)["lru_curve"][2],
            nlohmann::json({3, 12}));
  EXPECT_EQ(output_of(sweep + "--csv --lru-curve"), output_of(sweep + "--csv"));
  EXPECT_THAT(refusal_of(sweep + "--lru-curve --processes 2"), HasSubstr("one trace"));
}

}  // namespace
}  // namespace pagewave::test
