package dev.versionx.conformance.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.ReleaseOptions;
import dev.versionx.apply.Outcome;
import dev.versionx.conformance.faults.Saboteur.Fault;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.state.Run;
import dev.versionx.testing.Checkout;
import dev.versionx.testing.Installs;
import dev.versionx.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One apply in a lane of its own, with what its user and its hooks do before, during and after any kill. */
final class Round {
    /** The actions of user.sh. */
    private static final List<String> ACTIONS = List.of(("edit edit-planned stage-other stage-planned stage-all"
                    + " commit-other commit-planned commit-staged commit-all amend new-branch switch switch-back detach"
                    + " stash tag tag-release push push-to-address push-tags")
            .split(" ", -1));

    private static final List<String> HOOKS = List.of("pre-commit", "commit-msg", "post-commit", "pre-push");
    private static final Pattern GIT_ADVICE = Pattern.compile("[Rr]un: (git (switch|merge|tag -d) .*)");

    final Scenario scenario;
    final Path lane;
    private final Random random;
    private final Sandbox sandbox;
    private final List<String> story = new ArrayList<>();

    Round(Scenario scenario, Path lane, long seed) throws IOException {
        this.scenario = scenario;
        this.lane = lane;
        random = new Random(seed);
        sandbox = Scenario.copy(scenario.template(), lane);
        Files.write(lane.resolve("planned"), scenario.plan().paths());
        Files.writeString(lane.resolve("tag"), "one@1.1.0");
        Files.writeString(lane.resolve("ledger"), "");
    }

    /** The user acts at {@code point}, and perhaps later too. Half the applies are killed there or later. */
    void armApply(Saboteur saboteur, int point) throws IOException {
        boolean fails = false;
        for (String hook : scenario.releases() ? HOOKS : List.<String>of()) {
            if (random.nextInt(5) == 0) {
                int status = random.nextInt(2);
                fails |= status != 0;
                // Without git's variables, it is a person who acts while the hook waits.
                String lead = random.nextBoolean() ? "env -u GIT_INDEX_FILE -u GIT_REFLOG_ACTION " : "";
                Installs.program(
                        sandbox.root().resolve(".git/hooks/" + hook),
                        "rm -f \"$0\"\n" + lead + actions("in " + hook + " (exit " + status + ")") + "\nexit "
                                + status);
            }
        }
        int left = scenario.points() - point + (fails ? 40 : 1);
        actAt(point, "apply");
        if (random.nextBoolean()) {
            actAt(point + 1 + random.nextInt(left), "apply");
        }
        arm(random.nextBoolean() ? point + random.nextInt(left) : 0);
        saboteur.order(sandbox, scenario.plan(), false);
    }

    /** The user acts before the next command, and perhaps during it. Some recoveries are killed too. */
    void armRecovery(Saboteur saboteur) throws IOException {
        if (random.nextInt(5) > 0) {
            sandbox.run("sh", "-c", actions("after the kill"));
        }
        sandbox.run("sh", "-c", "rm -f ../../at-* ../../ran-* ../../warnings");
        int points = scenario.releases() ? 60 : 25;
        if (random.nextInt(3) == 0) {
            actAt(1 + random.nextInt(points), "recovery");
        }
        arm(random.nextInt(5) == 0 ? 1 + random.nextInt(points) : 0);
        saboteur.order(sandbox, scenario.plan(), true);
    }

    private void arm(int kill) {
        story.add(kill == 0 ? "no kill" : "a kill at point " + kill);
        Saboteur.arm(kill == 0 ? Fault.LOG : Fault.HOLD, lane, kill);
    }

    private void actAt(int point, String of) throws IOException {
        Files.writeString(lane.resolve("at-" + point), actions("at point " + point + " of the " + of));
    }

    private String actions(String when) {
        String actions = Stream.generate(() -> ACTIONS.get(random.nextInt(ACTIONS.size())) + "-" + random.nextInt(60))
                .limit(1 + random.nextInt(3))
                .collect(Collectors.joining(" "));
        story.add(when + ": " + actions);
        return "HOME='%s' PATH='%s' GIT_CONFIG_NOSYSTEM=1 sh '%s' '%s' %s"
                .formatted(
                        sandbox.home(),
                        sandbox.env().get("PATH"),
                        Checkout.top().resolve("conformance-tests/src/test/sh/user.sh"),
                        lane,
                        actions);
    }

    boolean wasKilled() {
        return Files.exists(lane.resolve("reached-hold"));
    }

    boolean actedAt(int point) {
        return Files.exists(lane.resolve("ran-" + point));
    }

    /** Checks the state against the ledger and against what was said, follows any advice, and says how it ended. */
    String settle() throws IOException {
        boolean undisturbed;
        try (Stream<Path> files = Files.list(lane)) {
            undisturbed = files.noneMatch(file -> file.getFileName().toString().startsWith("ran-"));
        }
        sandbox.run("sh", "-c", "rm -f .git/hooks/*");
        StringBuilder heard = new StringBuilder(read("warnings") + read("error"));
        Core core = Core.open(sandbox.context().withProgress(heard::append));
        List<Run> runs = core.history(1);
        String said = heard.toString();
        story.add("said: " + said);
        Evidence evidence = new Evidence(scenario, sandbox, lane.resolve("ledger"));
        evidence.assertNothingIsLost();
        if (runs.isEmpty()) {
            return "never began";
        }
        String ending = switch (runs.get(0).status()) {
            case APPLIED -> {
                assertThat(read("error")).isEmpty();
                evidence.assertApplied();
                yield "applied";
            }
            case ROLLED_BACK -> {
                // A kill may come between the journal's last entry and the message.
                if (!said.isEmpty()) {
                    assertThat(said).contains("changes were rolled back");
                    evidence.assertRolledBack(said);
                }
                yield "rolled back";
            }
            case PARTIAL -> finish(core, evidence, said, undisturbed && !said.isEmpty());
            default -> throw new AssertionError("The run is left " + runs.get(0).status());
        };
        try {
            if (runs.get(0).status() == Run.Status.APPLIED
                    && core.apply(scenario.plan()).status() == Outcome.Status.ALREADY_APPLIED) {
                evidence.assertTagsAreOnMain();
            }
        } catch (VersionxException refused) {
            assertThat(evidence.userActed()).as(refused.getMessage()).isTrue();
        }
        evidence.assertNothingIsLost();
        return ending;
    }

    /** @param exact whether nobody has acted since the advice was given, so that it must work as it stands */
    private String finish(Core core, Evidence evidence, String said, boolean exact) throws IOException {
        assertThat(said).doesNotContain("changes were rolled back");
        for (int attempt = 0; attempt < 5; attempt++) {
            if (said.endsWith("versionx sync") || said.endsWith("versionx sync\n")) {
                assertThat(evidence.userActed()).isTrue();
                return "stopped, for a new sync";
            } else if (said.contains("with: versionx release")) {
                return planTheRest(core);
            }
            assertThat(said.isEmpty() || attempt > 0 || said.contains("with: versionx apply "))
                    .as("advice")
                    .isTrue();
            Matcher git = GIT_ADVICE.matcher(said);
            boolean prepared = git.find();
            if (prepared && !succeeds(git.group(1))) {
                return "stopped, with git refusing to switch or merge over the user's work";
            } else if (prepared) {
                evidence.recordAdviceTaken(git.group(1));
            }
            try {
                core.apply(scenario.plan());
                evidence.assertApplied();
                return "stopped, and finished by apply";
            } catch (VersionxException e) {
                said = e.getMessage() + "\n" + e.hint();
                story.add("then: " + said);
                if (said.contains("The push to origin failed") && evidence.hasDiverged()) {
                    return "stopped, with the user's own push in the way";
                }
                assertThat(exact && attempt == 0 && !prepared)
                        .as("the advice fails")
                        .isFalse();
            }
        }
        throw new AssertionError("The advice leads nowhere");
    }

    private String planTheRest(Core core) {
        succeeds("git add -A && git commit -qm 'fix: the rest'");
        try {
            core.release(ReleaseOptions.planOnly());
            return "stopped, for a new release plan";
        } catch (VersionxException e) {
            assertThat(e.hint()).as(e.getMessage()).containsPattern("git (tag -d|switch|pull)");
            return "stopped, for a new release plan after a git command";
        }
    }

    private boolean succeeds(String script) {
        return Command.require(sandbox.context(), "sh", "")
                .verbatim(List.of("-c", script))
                .run()
                .succeeded();
    }

    private String read(String name) throws IOException {
        return Files.exists(lane.resolve(name)) ? Files.readString(lane.resolve(name)) : "";
    }

    @Override
    public String toString() {
        return lane.getFileName() + ", " + scenario.name() + "\n  " + String.join("\n  ", story);
    }
}
