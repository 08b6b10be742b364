package dev.versionx.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.ReleaseOptions;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A git repository with an identity, and ways to fill it in a line or two. */
abstract class ReleaseCase {
    static final ReleaseOptions PLAN = ReleaseOptions.planOnly();
    static final ReleaseOptions APPLY = ReleaseOptions.apply();

    Sandbox sandbox;

    @BeforeEach
    void start(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary);
        sandbox.write(
                "../home/.gitconfig",
                "[user]\nname = Ada\nemail = ada@example.invalid\n[init]\ndefaultBranch = main\n");
        git("init", "-q");
    }

    Core core() {
        return Core.open(sandbox.context());
    }

    String git(String... arguments) {
        return sandbox.run("git", arguments).strip();
    }

    void commit(String message) {
        git("add", "-A");
        git("commit", "-q", "--allow-empty", "-m", message);
    }

    /** A commit that touches a new file in the directory. */
    void change(String directory, String message) {
        sandbox.write(directory + "/" + UUID.randomUUID() + ".txt", message);
        commit(message);
    }

    /** {@code rest} is more of the manifest, with ' for each quotation mark. */
    void npm(String directory, String name, String version, String rest) {
        sandbox.write(
                directory + "/package.json",
                ("{'name': '" + name + "', 'version': '" + version + "'" + (rest.isEmpty() ? "" : ", " + rest) + "}\n")
                        .replace('\'', '"'));
    }

    /** One package, released as v1.0.0. */
    void single() {
        npm(".", "app", "1.0.0", "");
        commit("feat: begin");
        git("tag", "v1.0.0");
    }

    /** a 1.0.0, and b 2.3.0 with this range on it. Both are tagged. */
    void pair(String range) {
        sandbox.write("package.json", "{\"private\": true, \"workspaces\": [\"p/*\"]}\n");
        npm("p/a", "a", "1.0.0", "");
        npm("p/b", "b", "2.3.0", "'dependencies': {'a': '" + range + "'}");
        commit("feat: begin");
        git("tag", "a@1.0.0");
        git("tag", "b@2.3.0");
    }

    void changeset(String name, String front, String summary) {
        sandbox.write(".changeset/" + name + ".md", "---\n" + front + "\n---\n\n" + summary + "\n");
    }

    /** A bare origin that has everything so far. */
    Path remote() {
        Path bare = sandbox.root().resolveSibling("origin.git");
        git("init", "-q", "--bare", bare.toString());
        git("remote", "add", "origin", bare.toString());
        git("push", "-q", "-u", "--tags", "origin", "main");
        return bare;
    }

    void hook(Path file, String script) {
        sandbox.write(file.toString(), "#!/bin/sh\n" + script + "\n");
        assertThat(file.toFile().setExecutable(true)).isTrue();
    }

    /** The refs, the index and every file, for showing that nothing changed. */
    List<Object> everything() {
        return List.of(git("show-ref"), git("status", "--porcelain"), sandbox.files());
    }

    List<String> versions(ReleaseOptions options) {
        return core().release(options).steps(ReleaseEdit.SetVersion.class).stream()
                .map(step -> step.name() + " " + step.to())
                .toList();
    }

    void assertNothingToRelease() {
        assertThat(core().release(PLAN).steps()).isEmpty();
    }
}
