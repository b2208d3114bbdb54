// An edge of the gated clock is the same whether the kernel runs it or the clock itself.
#include "hw/signals/gated_clock.h"

#include "tests/support/support.h"

namespace pagewave::test {
namespace {

class FlipFlop final : public ClockedModule {
 public:
  Input<bool> d_i{"d_i"};
  Output<bool> q_o{"q_o"};

  explicit FlipFlop(const sc_core::sc_module_name& name) : ClockedModule(name) {}

 private:
  Cycles on_edge() override {
    q_o.write(d_i.read());
    return d_i.read() ? 0 : kForever;
  }
  void on_reset() override { q_o.write(false); }
  void list_wake_inputs() override { wake_on(d_i); }
};

class GatedEdge : public testing::TestWithParam<bool> {};

INSTANTIATE_TEST_SUITE_P(WithTakeOver, GatedEdge, testing::Bool());

TEST_P(GatedEdge, MovesAPulseOneStageOfAShiftRegister) {
  GatedClock clock("clk");
  Wire<bool> rst_n;
  std::array<Wire<bool>, 3> wires;
  std::array<FlipFlop, 2> stages{FlipFlop("first"), FlipFlop("second")};
  for (std::size_t stage = 0; stage < stages.size(); ++stage) {
    stages.at(stage).clk_i(clock);
    stages.at(stage).rst_ni(rst_n);
    stages.at(stage).d_i(wires.at(stage));
    stages.at(stage).q_o(wires.at(stage + 1));
  }
  clock.reset_edge();
  rst_n.drive(true);
  if (GetParam()) clock.take_over_from_kernel();

  std::string seen;
  for (const bool input : {true, false, false}) {
    wires[0].drive(input);
    clock.wake_all();
    clock.advance(1);
    seen +=
        std::to_string(10 * static_cast<int>(wires[1].read()) + (wires[2].read() ? 1 : 0)) + " ";
  }
  EXPECT_EQ(seen, "10 1 0 ");
  EXPECT_FALSE(clock.advance(kForever));
}

}  // namespace
}  // namespace pagewave::test
