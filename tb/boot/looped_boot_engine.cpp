#include "tb/boot/boot_engine.h"

namespace pagewave {
namespace {

class LoopedBootEngine final : public BootEngine, private PinPort {
 public:
  using BoardMaker = std::function<std::unique_ptr<ProbedCoreBoard>(const CoreMmuConfig&)>;

  LoopedBootEngine(const CoreMmuConfig& config, BootWiring wiring, BoardMaker make_board)
      : PinPort(wiring.clock),
        hart_(wiring.hart),
        make_board_(std::move(make_board)),
        bus_([this, &memory = wiring.memory](const BusRequest& request) {
          return memory.serve(request, owner());
        }) {
    refit(config);
  }

  void run(const GoesOn& goes_on) override {
    for (Hart::Event event{}; goes_on(event);) event = hart_.step();
  }

  PinPort& port() override { return *this; }

  void refit(const CoreMmuConfig& config) override {
    board_ = make_board_(config);
    skips_waits_ = board_->lone_model() != nullptr;
    outputs_ = {};
  }

  MemoryArbiter::Owner owner() const override { return board_->owner(); }
  MmuSample sample() const override { return board_->sample(); }
  Insides look_inside() override { return board_->look_inside(pins()); }
  CoreMmu* lone_model() override { return board_->lone_model(); }

 private:
  void look(CoreInputs& pins, CoreOutputs& seen) override {
    seen = outputs_;
    pins.mem_req_ready = true;
    pins.mem_rsp = bus_.response();
  }

  void edge(const CoreInputs& pins) override {
    // Our model stands still while memory counts out its latency, and a request waits for that.
    const bool stands_still = skips_waits_ && (pins.fetch.valid || pins.data.valid) &&
                              !outputs_.rsp.valid && !outputs_.mem_req.valid;
    bus_.clock(outputs_.mem_req);
    outputs_ = board_->step(pins);
    if (!stands_still || outputs_.rsp.valid) return;
    clock_.now += bus_.quiet_edges();
    bus_.skip(bus_.quiet_edges());
  }

  Hart& hart_;
  BoardMaker make_board_;
  std::unique_ptr<ProbedCoreBoard> board_;
  BusPort bus_;
  CoreOutputs outputs_;
  bool skips_waits_ = false;
};

}  // namespace

std::unique_ptr<BootEngine> make_looped_boot_engine(const CoreMmuConfig& config, BootWiring wiring,
                                                    EngineKind kind, bool lockstep,
                                                    const RtlSources& sources) {
  return std::make_unique<LoopedBootEngine>(config, wiring,
                                            [kind, lockstep, &sources](const CoreMmuConfig& core) {
                                              return make_core_board(core, kind, lockstep, sources);
                                            });
}

}  // namespace pagewave
