// `pagewave record`, on small programs whose references are known.
#include <fmt/format.h>

#include "sw/text/text.h"
#include "tests/support/support.h"

namespace pagewave::test {
namespace {

void put_script(const std::string& name, const std::string& script) {
  put_file("bin/" + name, "#!/bin/sh\n" + script + "\n");
  std::filesystem::permissions(scratch() / "bin" / name, std::filesystem::perms::owner_all);
}

void expect_no_trace(const std::string& arguments, const std::string& words,
                     const std::string& environment = "") {
  put_file("kept.gz", "an earlier trace");
  const Outcome outcome = shell(environment + " pagewave record -o kept.gz " + arguments);
  EXPECT_EQ(outcome.status, 2) << arguments;
  EXPECT_THAT(outcome.err, HasSubstr(words));
  EXPECT_TRUE(get_file("kept.gz") == "an earlier trace");
  EXPECT_EQ(shell("ls -A | grep kept").out, "kept.gz\n");
}

TEST(Record, TracesAProgramAndLeavesItItsOutput) {
  NEEDS_TOOL("valgrind");
  EXPECT_EQ(output_of("record -o t.zst -- echo '$HOME; -n'"), "$HOME; -n\n");
  const auto result = run("t.zst --engine fast");
  EXPECT_GT(result["references"], 10'000);
  EXPECT_EQ(result["traces"][0]["read_as"], "lackey, zstd");
  output_of("record -o t.gz --no-fetch --skip 5 --limit 700 -- sleep 999");
  EXPECT_EQ(run("t.gz")["references"], 700);
  EXPECT_THAT(refusal_of("record -o t.gz -- no-such-program"), HasSubstr("nothing was recorded"));
  EXPECT_EQ(run("t.gz")["references"], 700);
}

// The loader's string functions read a few random bytes of the stack, and index tables by them.
TEST(Record, OwnToolSeesWhatLackeySees) {
  NEEDS_TOOL("valgrind");
  for (const char* recorder : {"own", "lackey"})
    output_of(fmt::format("record --recorder {0} -o {0}.gz -- /bin/echo", recorder));
  const Outcome compared = shell(
      "zcat own.gz >own; zcat lackey.gz >lackey; wc -l <own; wc -l <lackey; diff own lackey | grep "
      "-c '^<'");
  const std::vector<std::string_view> counts = split(trim(compared.out), '\n');
  ASSERT_EQ(counts.size(), 3U);
  EXPECT_EQ(counts[0], counts[1]);
  EXPECT_LE(parse_number(counts[2]), 8U);

  output_of("record -o own.pwt -- /bin/echo");
  EXPECT_EQ(run("own.pwt --engine fast")["references"], parse_number(counts[0]).value_or(0));
}

TEST(Record, FallsBackOnLackeyAndSaysSo) {
  NEEDS_TOOL("valgrind");
  const std::string record = "PKG_CONFIG_LIBDIR=/nowhere pagewave record -o t.pwt --limit 9 ";
  EXPECT_THAT(shell(record + "-- true").err,
              testing::AllOf(HasSubstr("Using lackey"), HasSubstr("Recorded 9")));
  EXPECT_EQ(shell(record + "--recorder own -- true").status, 2);
}

TEST(Record, BlamesValgrindForItsOwnCrash) {
  put_script("valgrind", R"(for word; do case $word in --log-fd=*) log=${word#*=};; esac; done
printf 'I  0400,3\nLackey: Assertion failed.\nhost stacktrace:\n' >/dev/fd/$log; exit 1)");
  expect_no_trace("-- true", "Valgrind itself crashed", "PATH=$PWD/bin:$PATH");
}

TEST(Record, KeepsOnlyTheProgramThatAWrapperBecomes) {
  NEEDS_TOOL("valgrind");
  const auto references = [](const std::string& command) {
    EXPECT_THAT(shell("pagewave record -o t.gz " + command).err, HasSubstr("/echo; "));
    return run("t.gz --engine fast")["references"].get<double>();
  };
  const double alone = references("--no-fetch -- /bin/echo");
  put_script("wrapper", "ls / >/dev/null; exec env -i X=1 /bin/echo");
  // An empty environment makes echo shorter. With the shell or env, the trace would be longer.
  EXPECT_LT(references("--no-fetch -- bin/wrapper"), alone);
  EXPECT_EQ(references("--limit 50 -- env /bin/echo"), 50);
}

TEST(Record, NeitherTracesNorAwaitsChildren) {
  NEEDS_TOOL("valgrind");
  // The child can end only after record has.
  put_script("starter", "ls; cat gate >/dev/null &");
  const Outcome outcome =
      shell("mkfifo gate; pagewave record -o t.gz -- bin/starter && echo >gate");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("/ls, are not in the trace"));
}

}  // namespace
}  // namespace pagewave::test
