#include <fmt/format.h>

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
    references += batch.size();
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
  return {"convert",
          "Write a trace as .pwt, which is small and quick to read",
          "TRACE",
          input_options() + table_options({kTraceGroup, "page-size", "seed"}) +
              std::vector<OptionText>{{"output", "FILE.pwt", "", "the file to write"}},
          "  pagewave convert gcc.trace.gz -o gcc.pwt\n",
          convert};
}

}  // namespace pagewave
