package dev.versionx.conformance.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.host.Command;
import dev.versionx.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Checks a round's checkout with plain git, against the ledger that user.sh keeps. It asks Versionx nothing. */
record Evidence(Scenario scenario, Sandbox sandbox, Path ledger) {
    private List<String> entries(String kind) throws IOException {
        return Files.readAllLines(ledger).stream()
                .filter(line -> line.equals(kind) || line.startsWith(kind + " "))
                .map(line -> line.substring(kind.length()).strip())
                .toList();
    }

    boolean userActed() throws IOException {
        return !entries("did").isEmpty();
    }

    /** The user has pushed, or has amended a commit that the remote may have. */
    boolean hasDiverged() throws IOException {
        return !entries("pushed").isEmpty() || !entries("amended").isEmpty();
    }

    void recordAdviceTaken(String command) throws IOException {
        Files.writeString(ledger, command.startsWith("git tag") ? "untagged\n" : "away\n", StandardOpenOption.APPEND);
    }

    void assertNothingIsLost() throws IOException {
        assertThat(entries("unknown")).isEmpty();
        List<String> amended = entries("amended");
        for (String entry : entries("commit")) {
            String[] parts = entry.split(" ", 2);
            assertThat(amended.contains(entry)
                            || git("merge-base", "--is-ancestor", parts[0], "refs/heads/" + parts[1])
                                    .isPresent())
                    .as("the commit that the user made or pushed is on its branch: " + entry)
                    .isTrue();
        }
        for (String entry : entries("untagged").isEmpty() ? entries("tag") : List.<String>of()) {
            String[] parts = entry.split(" ", 2);
            assertThat(git("rev-parse", "refs/tags/" + parts[1]).map(String::strip))
                    .as("the user's tag " + parts[1])
                    .contains(parts[0]);
        }
        Map<String, String> files = sandbox.files();
        List<String> edits = entries("edit").stream()
                .filter(token -> files.values().stream().noneMatch(text -> text.contains(token)))
                .toList();
        if (!edits.isEmpty()) {
            String committed = sandbox.run("sh", "-c", "git log -p -m --format= --all $(git stash list --format=%H)");
            assertThat(edits).as("the user's edits").allMatch(committed::contains);
        }
        for (String path : scenario.plan().paths()) {
            // A stash that comes while git is making the commit reverts the files itself.
            assertThat(Objects.equals(files.get(path), scenario.before().get(path))
                            && isNewIn("HEAD", path)
                            && lines("stash", "list", "--format=%H").stream().noneMatch(id -> isNewIn(id, path)))
                    .as(path + " is reverted, and its new content is committed")
                    .isFalse();
        }
        assertThat(sandbox.run("find", ".", "-name", ".versionx-*", "-o", "-name", "*.versionx-tmp"))
                .as("what is left over")
                .isEmpty();
    }

    /** Nothing of the plan is left, but what the message names. */
    void assertRolledBack(String said) throws IOException {
        Map<String, String> files = sandbox.files();
        boolean away = !entries("away").isEmpty();
        for (String path : scenario.plan().paths()) {
            // After a switch or a stash, the work tree is of the user's choosing.
            if (!away || !isNewIn("HEAD", path)) {
                assertThat(files.get(path))
                        .as(path)
                        .isNotEqualTo(scenario.after().get(path));
                assertThat(isNewIn("", path)).as(path + " is staged").isFalse();
            }
            if (!away && !said.contains(path) && scenario.before().containsKey(path)) {
                assertThat(files.get(path).replaceAll("\"user\\d+x\": 1,|# user\\d+x\n", ""))
                        .as(path)
                        .isEqualTo(scenario.before().get(path));
            }
        }
        for (String branch : lines("for-each-ref", "--format=%(refname:short)", "refs/heads")) {
            if (scenario.plan().paths().stream().anyMatch(path -> isNewIn(branch, path))) {
                assertThat(said).as("what is said of a branch with the change").contains("branch " + branch);
            }
        }
        for (String repository : List.of(".", "../origin.git")) {
            assertThat(lines("-C", repository, "for-each-ref", "--format=%(objecttype)", "refs/tags"))
                    .as("the plan's tags in " + repository)
                    .doesNotContain("tag");
        }
    }

    void assertApplied() throws IOException {
        Map<String, String> files = sandbox.files();
        for (String path : entries("away").isEmpty() ? scenario.plan().paths() : List.<String>of()) {
            if (!String.valueOf(files.get(path)).matches("(?s).*user\\d+x.*")) {
                assertThat(files.get(path)).as(path).isEqualTo(scenario.after().get(path));
            }
        }
        for (String tag : scenario.tags()) {
            assertThat(scenario.plan().paths()).as("new in " + tag).allMatch(path -> isNewIn(tag, path));
            if (scenario.pushes()) {
                assertThat(git("-C", "../origin.git", "merge-base", "--is-ancestor", tag, "main"))
                        .as(tag + " is on the remote's main")
                        .isPresent();
            }
        }
        if (entries("amended").isEmpty()) {
            assertTagsAreOnMain();
        }
    }

    void assertTagsAreOnMain() {
        assertThat(lines("tag", "--merged", "main")).containsAll(scenario.tags());
    }

    /** An empty revision is the index. */
    private boolean isNewIn(String revision, String path) {
        return git("cat-file", "blob", revision + ":" + path)
                .equals(Optional.ofNullable(scenario.after().get(path))
                        .map(file -> file.substring(file.indexOf('\n') + 1)));
    }

    private List<String> lines(String... arguments) {
        return git(arguments).orElseThrow().lines().toList();
    }

    private Optional<String> git(String... arguments) {
        return Optional.of(Command.require(sandbox.context(), "git", "")
                        .verbatim(List.of(arguments))
                        .run())
                .filter(Command.Result::succeeded)
                .map(Command.Result::stdout);
    }
}
