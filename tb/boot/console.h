// Standard input and output, at the other end of the UART.
#pragma once

#include <chrono>
#include <vector>

#include "hw/devices/uart.h"
#include "tb/boot/trigger.h"

namespace pagewave {

class Console final : public SerialLine {
 public:
  // With a `prompt`, each line of input is held back until the guest has printed that.
  explicit Console(const std::string& prompt);

  void put(char byte) override;
  std::optional<char> take() override;
  bool may_give_more() const override { return has_prompt_ ? may_type_ : !input_has_ended_; }

  // `watch` must outlive this.
  void show_output_to(TextWatch& watch) { watches_.push_back(&watch); }
  // The guest has prompted, and no line is left.
  bool has_run_out() const { return has_prompt_ && may_type_ && input_has_ended_; }
  bool is_mid_line() const { return is_mid_line_; }

  void flush();
  // While the guest sleeps and someone may be typing, its time should pass no faster than theirs.
  void linger(std::chrono::milliseconds longest);

 private:
  bool input_is_ready(std::chrono::milliseconds longest) const;
  void read_input();

  bool has_prompt_;
  TextWatch prompt_;
  std::vector<TextWatch*> watches_;
  bool may_type_ = false;
  bool is_mid_line_ = false;
  bool has_unflushed_ = false;

  std::string input_;
  std::size_t typed_ = 0;  // of input_
  char last_typed_ = '\n';
  bool input_has_ended_ = false;
};

}  // namespace pagewave
