// When an earlier encode stands for this one, and what the store says when it does not.

#include <cstdlib>

#include "run/fake_encoder.h"

namespace vdmcheck::test {
namespace {

using testing::EndsWith;
using testing::HasSubstr;

class Resuming : public WithFakeEncoder {
 protected:
  void write_program(const std::string& name, std::string_view text) const {
    std::filesystem::permissions(folder_.write(name, text), std::filesystem::perms::owner_all);
  }

  void expect_resumed() {
    encodes_since();
    const CaseResult result = run({.resumes = true}).front();
    EXPECT_TRUE(result.resumed) << result.explanation;
    EXPECT_EQ(encodes_since(), 0);
  }

  void expect_run_because(const std::string& reason) {
    encodes_since();
    const CaseResult result = run({.resumes = true}).front();
    EXPECT_THAT(result.explanation, EndsWith(reason));
    EXPECT_FALSE(result.resumed);
    EXPECT_EQ(encodes_since(), 1);
    expect_resumed();
  }
};

TEST_F(Resuming, IsOnlyOnRequest) {
  expect_run_because("there is no earlier result that can be read");
  EXPECT_EQ(run().front().explanation, "it ran because --resume was not given");
  EXPECT_EQ(encodes_since(), 1);
}

TEST_F(Resuming, NoticesEachThingThatTheSuiteNames) {
  run();
  setup_.variables["error"] = "2";
  expect_run_because("the encode command changed");
  folder_.write("a.y4m", flat_clip(kReferenceCode + 1));
  expect_run_because("a.y4m changed");
  folder_.write("out/c/out.y4m", flat_clip(kReferenceCode));
  expect_run_because("out.y4m changed");
  write_suite("[[case]]\nname = 'c'\nfps = 50");
  expect_run_because("a setting of the case changed");
  folder_.write("out/c/result.json", "{");
  expect_run_because("there is no earlier result that can be read");
}

TEST_F(Resuming, JudgesByThePresentLimits) {
  run();
  write_suite("[[case]]\nname = 'c'\nlimit = { mse = { max = 0.5 } }");
  const CaseResult result = run({.resumes = true}).front();
  EXPECT_TRUE(result.resumed);
  EXPECT_EQ(result.status(), Status::fail);
}

TEST_F(Resuming, NoticesWhatAWrapperScriptNames) {
  write_program("bin/wrapper", "#!/bin/sh\n\"$here/inner\" $(cat \"${here}/options\") >>calls.log\n");
  write_program("bin/inner", "#!/bin/sh\n");
  folder_.write("bin/options", "--fast");
  setup_.variables["encoder"] = "bin/wrapper";
  run();
  write_program("bin/inner", "#!/bin/sh\n# rebuilt\n");
  expect_run_because("bin/inner changed");
  folder_.write("bin/options", "--slow");
  expect_run_because("bin/options changed");
  folder_.write("calls.log", "The script writes this itself.");
  expect_resumed();
}

TEST_F(Resuming, NoticesTheEnvironmentButForThatOfASessionAndSecrets) {
  run();
  setenv("MYENC_TUNE", "film", 1);
  expect_run_because("the environment variable MYENC_TUNE is new");
  setenv("MYENC_TUNE", "grain", 1);
  expect_run_because("the environment variable MYENC_TUNE changed");
  unsetenv("MYENC_TUNE");
  expect_run_because("the environment variable MYENC_TUNE is no longer used");
  for (const char* name : {"SLURM_JOB_ID", "UPLOAD_TOKEN"}) {
    setenv(name, "1", 1);
    expect_resumed();
    run();
    EXPECT_THAT(slurp(folder_ / "out/c/result.json"), testing::Not(HasSubstr(name)));
    unsetenv(name);
  }
}

TEST_F(Resuming, NeverTakesAnError) {
  setup_.variables["error"] = "fail";
  run();
  const CaseResult result = run({.resumes = true}).front();
  EXPECT_EQ(result.explanation, "it ran because it ended in an error last time");
  EXPECT_THAT(result.error, HasSubstr("exited with status 3"));
}

TEST_F(Resuming, AVerdictTakesOnlyTheResultsOfItsOwnRun) {
  run({}, Purpose::report, "monday");
  encodes_since();
  EXPECT_EQ(mse_of(run({}, Purpose::verdict, "monday").front()), 1);
  EXPECT_EQ(encodes_since(), 0);
  run({}, Purpose::verdict, "tuesday");
  EXPECT_EQ(encodes_since(), 1);
  setup_.variables["error"] = "2";
  EXPECT_EQ(mse_of(run({}, Purpose::verdict, "tuesday").front()), 4);
}

TEST_F(Resuming, WorkAheadIsTakenOnceAndOnlyByItsOwnRun) {
  run({}, Purpose::ahead, "monday");
  EXPECT_EQ(mse_of(run({}, Purpose::report, "monday").front()), 1);
  EXPECT_EQ(encodes_since(), 1);
  run({}, Purpose::report, "monday");
  EXPECT_EQ(encodes_since(), 1);
  run({}, Purpose::ahead, "tuesday");
  run({}, Purpose::report, "wednesday");
  EXPECT_EQ(encodes_since(), 2);
}

class Anchors : public WithFakeEncoder {
 protected:
  Anchors() {
    setup_.held_to = HeldTo::anchor;
    setup_.against["error"] = "2";
  }
};

TEST_F(Anchors, AreReusedUnlessThatIsRefusedAndTheResultSaysWhich) {
  const auto is_reused = [this](const StorePolicy& policy) {
    return run(policy).front().assessment.value().verdict.rd.value().is_anchor_reused;
  };
  EXPECT_FALSE(is_reused({}));
  EXPECT_EQ(encodes_since(), 2);
  EXPECT_TRUE(is_reused({}));
  EXPECT_EQ(encodes_since(), 1);
  EXPECT_FALSE(is_reused({.reuses_anchors = false}));
  EXPECT_EQ(encodes_since(), 2);
  setup_.against["error"] = "3";
  const std::vector<CaseResult> results = run();
  EXPECT_EQ(mse_of(results.at(1)), 9);
  EXPECT_EQ(results.at(1).explanation, "it ran because the encode command changed");
}

}  // namespace
}  // namespace vdmcheck::test
