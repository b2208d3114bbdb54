#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "tb/cli/command.h"
#include "tb/config/quantities.h"
#include "tb/io/files.h"
#include "tb/output/summary.h"
#include "tb/trace/formats/compact.h"

namespace pagewave {
namespace {

void convert(const Arguments& arguments) {
  const std::vector<TraceInput> inputs = trace_inputs(arguments);
  const std::filesystem::path path = arguments.value("output");
  if (inputs.size() != 1 || path.extension() != ".pwt")
    throw InputError("write: pagewave convert TRACE -o FILE.pwt");
  protect_inputs(arguments, {{"output"}});

  Sizes sizes;
  TraceOptions options = make_config(arguments.settings).trace;
  options.sizes = &sizes;
  const std::unique_ptr<Trace> trace = open_trace(inputs.front(), options);
  OutputFile file("-o", path);
  CompactWriter writer([&](std::string_view bytes) { file.write(bytes); }, trace->notes(), options);
  ProgressLine progress;
  std::uint64_t references = 0;
  for (Batch batch; trace->read(batch); sizes.clear()) {
    throw_if_interrupted();
    writer.write(batch, sizes);
    references += static_cast<std::uint64_t>(std::count_if(
        batch.begin(), batch.end(), [](const Reference& each) { return !each.is_tick; }));
    if (progress.is_due()) progress.show(fmt::format("{} references", references));
  }
  writer.finish(trace->notes().pids);
  file.commit();
  progress.clear();
  fmt::print(stderr, "{}Wrote {} references to {}, at {:.2f} bytes each.\n",
             describe_trace(trace->notes()), with_commas(references), path.string(),
             ratio(file.bytes(), references));
}

}  // namespace

Command convert_command() {
  std::vector<OptionText> reading = table_options({kTraceGroup, "page-size", "seed"});
  // A file cannot say which of its references count.
  reading.erase(std::find_if(reading.begin(), reading.end(),
                             [](const OptionText& option) { return option.name == "warm-up"; }));
  return {"convert",
          "Write a trace as .pwt, which is small and quick to read",
          "TRACE",
          input_options() + reading +
              std::vector<OptionText>{{"output", "FILE.pwt", "", "the file to write"}},
          "  pagewave convert gcc.trace.gz -o gcc.pwt\n",
          convert};
}

}  // namespace pagewave
