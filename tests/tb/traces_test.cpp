#include <fmt/format.h>

#include "hw/arch/errors.h"
#include "tb/io/packed_output.h"
#include "tb/trace/trace_file.h"
#include "tests/support/support.h"

namespace pagewave::test {
namespace {

using namespace std::string_literals;

// "l1000 s2a00+3 f30": access, hex address and any gap. Or the error.
std::string parsed(const std::string& content, const TraceOptions& options = {},
                   TraceNotes* notes = nullptr) {
  try {
    const auto trace = read_trace_file(ByteStream("t", content), options);
    std::string text;
    for (Batch batch; trace->read(batch);) {
      for (const Reference& each : batch) {
        text += fmt::format("{}{}{:x}", text.empty() ? "" : " ", name_of(each.access)[0],
                            raw(each.address));
        if (each.gap > 0) text += fmt::format("+{}", each.gap);
      }
    }
    if (notes != nullptr) *notes = trace->notes();
    return text;
  } catch (const InputError& error) {
    return error.what();
  }
}

std::string widened(std::string_view text, std::size_t unit, bool big_endian) {
  std::string wide;
  for (const char letter : text) {
    const std::string zeros(unit - 1, '\0');
    wide += big_endian ? zeros + letter : letter + zeros;
  }
  return wide;
}

std::string record_of(std::size_t size, const std::map<std::size_t, char>& bytes) {
  std::string record(size, '\0');
  for (const auto& [offset, value] : bytes) record[offset] = value;
  return record;
}

TEST(Traces, EverySpellingOfOneTraceReadsTheSame) {
  const std::string plain = "001a00 R\n002b00 W\n";
  for (const std::string& text : {plain,
                                  "001a00 R\r\n002b00 W\r\n"s,
                                  "001a00 R\r002b00 W"s,
                                  "\xef\xbb\xbf" + plain,
                                  "\xff\xfe" + widened(plain, 2, false),
                                  "\xfe\xff" + widened(plain, 2, true),
                                  widened(plain, 2, false),
                                  "\xff\xfe\0\0"s + widened(plain, 4, false),
                                  "# c\n\n\t0X1A00\tr  // c\n;;\n,,,\nw 0x2B00 # c\n\x1a"s,
                                  "read 1a00\nSTORE 2b00\n"s,
                                  "1a00,R\n2b00;W\n"s,
                                  "R:1a00\n\"W\"|\"2b00\"\n"s,
                                  "1a00\xc2\xa0R\n\xef\xbb\xbf"
                                  "2b00 W\n"s,
                                  "Trace f\xfcr Lab 3\n" + plain,
                                  "l 0x1a00\ns 0x2b00\n"s,
                                  " L 1a00,4\n M 2b00,8\n"s,
                                  "L 1a00\nM 2b00\n"s,
                                  "0 1a00 a comment\n4 0\n1 2b00\n"s,
                                  "0x40: R 0x1a00\n0x44: W 0x2b00 8 0x1\n#eof\n"s,
                                  "Address,Operation\n0x1a00,R\n0x2b00,write\n"s,
                                  "sep=;\nnote;R/W;addr\n\"a;b\";0;1a00\n;1;2b00\n"s,
                                  "Type\tVirtual address\nR\t1a00\n\t\nW\t2b00\n"s,
                                  "addr op\n1a00 R\naddr op\n2b00 W\n"s}) {
    EXPECT_EQ(parsed(text), "l1a00 s2b00") << text;
  }
}

TEST(Traces, AmbiguityIsAskedAboutAndNeverGuessed) {
  EXPECT_THAT(parsed("10\n20\n"), HasSubstr("--format pages"));
  EXPECT_THAT(parsed("1 2\n0 3\n"), HasSubstr("--format pages"));
  EXPECT_THAT(parsed("R 10\nW 0\n"), HasSubstr("--radix"));
  EXPECT_THAT(parsed("address,op\n10,R\n"), HasSubstr("--radix"));
  EXPECT_THAT(parsed("l 0x10 1\n"), HasSubstr("--third-field"));
  EXPECT_THAT(parsed("r 1a00 4\n"), HasSubstr("--format din"));
}

TEST(Traces, OptionsSettleIt) {
  EXPECT_EQ(parsed("10, 0x10w\n3", {TraceFormat::kPages}), "la000 s10000 l3000");
  EXPECT_EQ(parsed("010\n16 W", {TraceFormat::kAddresses}), "la s10");
  EXPECT_EQ(parsed("R 10\nW 0x10", {{}, Radix::kDecimal}), "la s10");
  EXPECT_EQ(parsed("R 10\nW 0x10"), "l10 s10");
  EXPECT_EQ(parsed("l 0x10 12\ns 0x20\n", {{}, {}, ThirdField::kGap}), "l10+12 s20");
  EXPECT_EQ(parsed("i 10 4\nw 20 4\nv 0 0\n"), "f10 s20");
  EXPECT_EQ(parsed("page,gap\n10,2\n"), "la000+2");
}

TEST(Traces, NoFetchKeepsTheFetchesGapsAndSplitAddsTheSecondPage) {
  EXPECT_EQ(parsed("i 0x1 2\nl 0x2 3\n", {{}, {}, ThirdField::kGap, true}), "l2+5");
  const std::string straddles = " S 0ffe,4\n L 0ffc,4\n";
  EXPECT_EQ(parsed(straddles), "sffe lffc");
  EXPECT_EQ(parsed(straddles, {{}, {}, {}, false, true}), "sffe s1000 lffc");
}

TEST(Traces, LackeySkipsAndCountsWhatIsNotARecord) {
  TraceNotes notes;
  EXPECT_EQ(
      parsed("==7== Lackey\nI  00001000,3\nI 5\n--7-- note\nName: I  00002000,3\n", {}, &notes),
      "f1000 f2000");
  EXPECT_THAT(notes.remarks, ElementsAre(HasSubstr("4 (2 from Valgrind, 2 from the program")));
}

TEST(Traces, DamagedLineIsNamedOrOnRequestCounted) {
  const std::string text = "Title\r\n0x10 R\r\n\r\n0x1g R\r\n0x20 W\r\n";
  EXPECT_THAT(parsed(text), HasSubstr("t: line 4: '0x1g R'"));
  EXPECT_THAT(parsed("0x1g R\n0x20 W\n"), HasSubstr("line 1"));
  EXPECT_THAT(parsed("0a R\n10000000000000000 R\n"), HasSubstr("64 bits"));
  TraceNotes notes;
  EXPECT_EQ(parsed(text, {{}, {}, {}, false, false, true}, &notes), "l10 s20");
  EXPECT_THAT(notes.remarks,
              ElementsAre("title line skipped: 'Title'", HasSubstr("1, the first at line 4")));
}

TEST(Traces, LineNumbersSurviveEveryBlockBoundary) {
  for (const std::string end : {"\n", "\r\n", "\r"}) {
    for (std::size_t padding = 0; padding < 6; ++padding) {
      std::string text = "#" + std::string(padding, ' ') + end;
      for (int line = 0; line < 20'000; ++line) text += "0a R" + end;
      EXPECT_THAT(parsed(text + "oops"), HasSubstr("line 20002:"));
    }
  }
}

TEST(Traces, ChampsimRecordIsAFetchThenLoadsThenStores) {
  const std::string record = record_of(64, {{0, 1}, {8, 1}, {24, 2}, {32, 3}, {56, 4}});
  EXPECT_EQ(parsed(record), "f1 l3 l4 s2");
  EXPECT_THAT(parsed(record + "abc"), HasSubstr("record 2 is cut short"));
  EXPECT_THAT(parsed(record_of(64, {{9, 2}}), {TraceFormat::kChampsim}), HasSubstr("byte 8 or 9"));
  const std::string wide = record_of(96, {{0, 1}, {48, 2}, {80, 3}});
  EXPECT_THAT(parsed(wide + wide), HasSubstr("--format cloudsuite"));
  EXPECT_EQ(parsed(wide, {TraceFormat::kCloudsuite}), "f1 l3 s2");
}

TEST(TraceFiles, PackingIsFoundFromTheContentAndTruncationIsAnError) {
  std::string text;
  for (int line = 0; line < 3000; ++line) text += fmt::format("{:08x} R\n", line * 7919);
  for (const std::string name : {"t.gz", "t.xz", "t.bz2", "t.zst"}) {
    PackedOutput packed("test file", scratch() / name);
    packed.write(text);
    packed.commit();
    put_file("whole", get_file(name));
    EXPECT_EQ(run("whole --engine fast")["references"], 3000) << name;
    put_file("cut", get_file(name).substr(0, get_file(name).size() - 20));
    EXPECT_THAT(refusal_of("run cut"), HasSubstr("cut: it is damaged or cut short")) << name;
  }
}

TEST(TraceFiles, ZipMustHoldOneFile) {
  NEEDS_TOOL("python3");
  put_file("folder/a", "0x10 R\n");
  put_file("folder/._a", "litter");
  shell(
      "python3 -m zipfile -c one.zip folder; cp folder/a folder/b; python3 -m zipfile -c two.zip "
      "folder");
  EXPECT_EQ(run("one.zip")["traces"][0]["read_as"], "rw, hex addresses, zip");
  EXPECT_THAT(refusal_of("run two.zip"), HasSubstr("more than one file"));
}

TEST(TraceFiles, OptReadsStandardInputOfAnyLength) {
  std::string text;
  for (int line = 0; line < 100'000; ++line) text += fmt::format("0x{:x}000 R\n", line % 3);
  put_file("t", text);
  EXPECT_EQ(faults("- --policy opt --frames 2 --engine fast <t"), 50'001);
}

TEST(TraceFiles, WhatIsNoTraceIsRefusedAndNothingIsDestroyed) {
  put_file("empty", "");
  put_file("comments", "# only\n");
  put_file("t", "0x10 R\n");
  EXPECT_THAT(refusal_of("run empty"), HasSubstr("empty: it has no references"));
  EXPECT_THAT(refusal_of("run comments"), HasSubstr("no references"));
  EXPECT_THAT(refusal_of("run ."), HasSubstr("directory"));
  EXPECT_THAT(refusal_of("run /bin/sh"), HasSubstr("binary file"));
  EXPECT_THAT(refusal_of("run t --events no/such/folder"), HasSubstr("cannot write"));
  EXPECT_THAT(refusal_of("run t --events /dev/full"), HasSubstr("No space"));
  EXPECT_THAT(refusal_of("run t --events ./t"), HasSubstr("already reads"));
  EXPECT_THAT(refusal_of("run - --events t <t"), HasSubstr("already reads"));
  EXPECT_EQ(get_file("t"), "0x10 R\n");
}

// Each input is endless or huge, and memory and processor time are capped.
TEST(Capped, EachLimitBringsAClearRefusal) {
  const std::vector<std::pair<std::string, std::string>> limits = {
      {"yes | tr -d '\\n' | pagewave run -", "longer than 16 MiB"},
      {"(echo mode sv39; yes fence) | pagewave script -", "1,000,000 lines"},
      {"pagewave run --refs 1 --frames 99999999999", "1 to 1048576"},
      {"pagewave run --refs 1 --tlb-entries 99999999", "0 to 65536"},
      {"seq 0 9999999999 | pagewave run - --format pages --engine fast", "distinct pages"},
      {"seq 0 9999999999 | pagewave inspect - --format pages", "distinct pages"},
      {"seq 0 512 99999999999 | pagewave run - --format pages --engine fast", "page tables"},
      {"seq 1 999 | sed 's/^/l 0x1 /' | pagewave run - --third-field pid", "256 processes"},
      {"echo 'l 0x1 4294967296' | pagewave run - --third-field gap", "at most 4294967295"},
      {"pagewave sweep --refs 1 --frames 1..999999999999+1", "100,000 points"}};
  for (const auto& [command, message] : limits) {
    const Outcome outcome = shell("ulimit -v 900000; ulimit -t 60; " + command);
    EXPECT_EQ(outcome.status, 2) << command;
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
}

TEST(Inspect, CountsTheMixAndTheWorkingSet) {
  const auto survey = json_lines(output_of("inspect --refs 1,2w,1,3 --json")).at(0);
  EXPECT_EQ(survey["writes"], 1);
  EXPECT_EQ(survey["pages"], 3);
  EXPECT_EQ(survey["working_set"][0]["pages"], 1.0);
  EXPECT_EQ(survey["working_set"][1]["pages"], (1 + 2 + 2 + 2) / 4.0);
  EXPECT_EQ(survey["working_set"][2]["pages"], (1 + 2 + 2 + 3) / 4.0);
  EXPECT_THAT(output_of("inspect --refs 0x8000000"), HasSubstr("narrowest mode sv48"));
}

}  // namespace
}  // namespace pagewave::test
