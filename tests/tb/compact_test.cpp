// .pwt, and the commands that write it.
#include <fmt/format.h>

#include "hw/arch/errors.h"
#include "hw/arch/random.h"
#include "sw/text/text.h"
#include "tb/trace/formats/compact.h"
#include "tb/trace/trace_file.h"
#include "tests/support/support.h"

namespace pagewave::test {
namespace {

nlohmann::json figures_of(const std::string& arguments) {
  nlohmann::json result = counters(run(arguments + " --frames 4 --engine fast"));
  result.erase("traces");
  for (auto& process : result["processes"]) process.erase("name");
  return result;
}

TEST(Compact, KeepsEveryFieldOfAnyReference) {
  Random random(1);
  Batch written(2 * kBatchSize + 5);
  Sizes sizes;
  for (Reference& reference : written) {
    reference = {VirtualAddress{random.next() >> random.below(64)},
                 random.percent(10) ? static_cast<std::uint32_t>(random.next()) : 0,
                 ProcessId{static_cast<std::uint16_t>(sizes.size() / 100 % 3)},
                 static_cast<Access>(random.below(3))};
    sizes.push_back(random.next() >> random.below(64));
  }
  TraceNotes notes;
  notes.names_processes = true;
  std::string bytes;
  CompactWriter writer([&](std::string_view more) { bytes += more; }, notes, {});
  writer.write(written, sizes);
  writer.finish({70, 8, 900});
  put_file("t.pwt", bytes);

  Sizes sizes_read;
  TraceOptions options;
  options.sizes = &sizes_read;
  const auto trace = read_trace_file(ByteStream(scratch() / "t.pwt"), options);
  std::size_t next = 0;
  for (Batch batch; trace->read(batch); sizes_read.clear()) {
    for (std::size_t index = 0; index < batch.size(); ++index, ++next) {
      const auto fields = [](const Reference& each) {
        return std::tuple(each.address, each.gap, each.process, each.access);
      };
      ASSERT_EQ(fields(batch[index]), fields(written.at(next)));
      ASSERT_EQ(sizes_read.at(index), sizes[next]);
    }
  }
  EXPECT_EQ(next, written.size());
  EXPECT_THAT(trace->notes().pids, ElementsAre(70, 8, 900));
}

TEST(Compact, RunsAsItsSourceDoes) {
  put_file("sized.trace", "I  00000ffe,4\n L 00002ffc,8\n S 00005000,1\nI  00001002,2\n");
  put_file("pids.trace", "0x1000 R 9\n0x1000 W 4\n0x2000 R 9\n");
  const std::pair<std::string, std::string> cases[] = {
      {"sized.trace", "--split"},
      {"sized.trace", "--no-fetch"},
      {"pids.trace --third-field pid", "--scope local"},
      {"--refs '1w,2 | 3,4,5,1'", "--policy aging"},
      {"--workload zipf:gap=3:writes=30:refs=70000", "--policy opt"}};
  for (const auto& [source, options] : cases) {
    output_of(fmt::format("convert {} -o t.pwt", source));
    EXPECT_EQ(figures_of("t.pwt " + options), figures_of(fmt::format("{} {}", source, options)))
        << source;
  }
}

TEST(Compact, AnyCutOrChangedByteIsRefusedOrHarmless) {
  output_of("convert --workload zipf:refs=150 -o t.pwt");
  const std::string whole = get_file("t.pwt");
  const auto addresses = [](const std::string& bytes) {
    put_file("bad.pwt", bytes);
    std::vector<VirtualAddress> all;
    try {
      const auto trace = read_trace_file(ByteStream(scratch() / "bad.pwt"), {});
      for (Batch batch; trace->read(batch);) {
        for (const Reference& reference : batch) all.push_back(reference.address);
      }
    } catch (const InputError&) {
      all.clear();
    }
    return all;
  };
  const auto right = addresses(whole);
  ASSERT_EQ(right.size(), 150U);
  for (std::size_t place = 0; place < whole.size(); ++place) {
    EXPECT_THAT(addresses(whole.substr(0, place)), testing::IsEmpty()) << place;
    std::string changed = whole;
    changed[place] ^= 4;
    EXPECT_THAT(addresses(changed), testing::AnyOf(testing::IsEmpty(), right)) << place;
  }
}

TEST(Compact, MisfitsAreRefused) {
  output_of("convert --refs 1,2,3 -o t.pwt");
  EXPECT_THAT(refusal_of("run t.pwt --page-size 256"), HasSubstr("pages of 4096 bytes"));
  EXPECT_THAT(refusal_of("run t.pwt --radix 10"), HasSubstr("read already"));
  EXPECT_THAT(refusal_of("convert t.pwt -o t.pwt"), HasSubstr("already reads"));
  EXPECT_THAT(refusal_of("convert t.pwt -o t.txt"), HasSubstr("FILE.pwt"));
  put_file("new.pwt", "\x89PWT\x02...");
  EXPECT_THAT(refusal_of("run new.pwt"), HasSubstr("newer pagewave"));
}

TEST(Compact, WhatThisVersionDoesNotKnowIsRefused) {
  output_of("convert --refs '1 | 2' -o t.pwt");
  const std::string plain = shell("zstd -dc t.pwt").out;
  EXPECT_EQ(plain.at(4), 1);  // the version, since it needs nothing newer
  const auto with_byte = [&](std::size_t place, char value) {
    std::string changed = plain;
    changed.at(place) = value;
    put_file("changed.pwt", changed);
    return refusal_of("run changed.pwt");
  };
  EXPECT_THAT(with_byte(4, 3), HasSubstr("version 3"));
  EXPECT_THAT(with_byte(5, 0x2a), HasSubstr("flags that pagewave does not know"));
  EXPECT_THAT(with_byte(7, 9), HasSubstr("radix"));
}

}  // namespace
}  // namespace pagewave::test
