package dev.versionx.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.Fleet;
import dev.versionx.fleet.Selection;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;

/** Repositories side by side, each with a bare remote. The sandbox's project is the workspace that names them. */
public final class Estate {
    /** The members of the {@link #chain}, in the order of their release. */
    public static final List<String> ORDER = List.of("lib", "mid", "app");

    public static final List<String> POLICIES = List.of("revert", "delete-tag", "mark-failed");

    private static final String WRAPPER = """
            #!/bin/sh
            step=$1
            [ "$2" != --dry-run ] || step=prepare
            if [ -s "$TRAP" ] && read -r member verb script < "$TRAP" \\
                    && [ "$step" = "$verb" ] && [ "${PWD##*/}" = "$member" ]; then
                : > "$TRAP"
                eval "$script"
            fi
            exec "$REAL_GIT" "$@"
            """;

    private final Sandbox sandbox;

    public Estate(Path temporary) {
        sandbox = new Sandbox(temporary)
                .write(
                        "../home/.gitconfig",
                        "[user]\nname = Ada\nemail = ada@example.invalid\n[init]\ndefaultBranch = main\ntemplateDir =\n[protocol \"file\"]\nallow = always\n[maintenance]\nauto = false\n[receive]\nautogc = false\n");
    }

    /** app depends on mid and mid on lib. All are tagged v1.0.0, and lib has an unreleased feature. */
    public Estate chain() {
        repository("lib", "").repository("mid", "'lib': '^1.0.0'").repository("app", "'mid': '^1.0.0'");
        feature("../lib");
        return virtual("app", "lib", "mid");
    }

    public Sandbox sandbox() {
        return sandbox;
    }

    public Core core() {
        return Core.open(sandbox.context());
    }

    public Fleet fleet() {
        return core().fleet(Selection.WORKSPACE);
    }

    /** Runs a script in a directory, given from the project. */
    public String sh(String directory, String script) {
        return sandbox.run("sh", "-ec", "mkdir -p " + directory + "; cd " + directory + "; " + script)
                .strip();
    }

    public String address(String name) {
        return sandbox.root().resolveSibling("remotes/" + name + ".git").toString();
    }

    /** {@code dependencies} has ' for each quotation mark. */
    public Estate manifest(String directory, String name, String dependencies) {
        sandbox.write(
                directory + "/package.json",
                ("{'name': '" + name + "', 'version': '1.0.0', 'dependencies': {" + dependencies + "}}\n")
                        .replace('\'', '"'));
        return this;
    }

    /** An npm package beside the project, released as v1.0.0 and pushed. */
    public Estate repository(String name, String dependencies) {
        return manifest("../" + name, name, dependencies).publish("../" + name, name, "git tag v1.0.0");
    }

    /** Commits a directory, runs a script there, and pushes it to a new remote. */
    public Estate publish(String directory, String name, String script) {
        sh(
                directory,
                "git init -q; git add -A; git commit -q --allow-empty -m 'chore: begin'; " + script
                        + "; git init -q --bare " + address(name) + "; git remote add origin " + address(name)
                        + "; git push -q -u --tags origin main");
        return this;
    }

    public void feature(String directory) {
        sh(directory, "echo more >> feature.txt; git add -A; git commit -qm 'feat: more'; git push -q");
    }

    public Estate virtual(String... names) {
        sandbox.write(
                "versionx.toml",
                "[workspace]\ntopology = \"virtual\"\n\n[members]\n"
                        + Arrays.stream(names)
                                .map(name -> name + " = { git = \"" + address(name) + "\", ref = \"main\" }\n")
                                .collect(Collectors.joining()));
        return this;
    }

    /** The next time that git is to run this verb in this member, a script runs first. The verb prepare is a dry-run push. */
    public void trap(String member, String verb, String script) {
        if (!sandbox.env().containsKey("TRAP")) {
            sandbox.env().put("REAL_GIT", sh(".", "command -v git"));
            sandbox.env().put("TRAP", sandbox.home().resolve("trap").toString());
            sandbox.write("../home/bin/git", WRAPPER).run("chmod", "+x", "../home/bin/git");
            sandbox.env()
                    .put(
                            "PATH",
                            sandbox.home().resolve("bin") + ":" + sandbox.env().get("PATH"));
        }
        sandbox.write("../home/trap", member + " " + verb + " " + script + "\n");
    }

    /** All cases with -Dversionx.sagas=all, and else a few, chosen by -Dversionx.seed. */
    public static <T> List<T> sample(List<T> cases, int size) {
        List<T> shuffled = new ArrayList<>(cases);
        Collections.shuffle(shuffled, new Random(Long.getLong("versionx.seed", 1)));
        return "all".equals(System.getProperty("versionx.sagas")) ? cases : shuffled.subList(0, size);
    }

    public void onFailure(String policy) {
        sandbox.write("versionx.policy.toml", "[saga]\non_failure = \"" + policy + "\"\n");
    }

    /** A command by which someone else clones a member, and runs a script there. */
    public String elsewhere(String name, String script) {
        return "(cd $HOME; rm -rf other; git clone -q " + address(name) + " other; cd other; " + script + ") >&2";
    }

    /** A command by which someone else pushes the commit "theirs" to a member. */
    public String theirPush(String name) {
        return elsewhere(name, "echo x > theirs; git add -A; git commit -qm theirs; git push -q");
    }

    /** Keeps every file, for {@link #restore}. */
    public void save() {
        sh("..", "mkdir .saved; cp -a * .saved");
    }

    public void restore() {
        sh("..", "rm -rf *; cp -a .saved/* .");
    }

    /** A remote's version, its tags and the subject at its tip. */
    public String remote(String name) {
        return sh(
                address(name),
                "echo $(git show main:package.json | grep -o '\"version\": \"[^\"]*' | cut -d'\"' -f4) $(git tag) / $(git log -1 --format=%s main)");
    }

    /** The checkout has no changes, and the same tip and tags as its remote. */
    public void assertInStep(String name) {
        assertThat(sh("../" + name, "git status --porcelain; git show-ref --heads --tags"))
                .as(name)
                .isEqualTo(sh(address(name), "git show-ref"));
    }

    /** Every member of the {@link #chain} is released, exactly once. */
    public void assertChainReleased() {
        ORDER.forEach(name -> assertThat(remote(name)).isEqualTo(expected(name, "released")));
    }

    /** The first members of the {@link #chain} were pushed and then compensated in this way, and the others never were. */
    public void assertChainCompensated(int pushed, String onFailure) {
        for (String name : ORDER) {
            assertThat(remote(name))
                    .as(name)
                    .isEqualTo(expected(name, ORDER.indexOf(name) < pushed ? onFailure : "untouched"));
            assertInStep(name);
        }
    }

    /** The same where one member has had {@link #theirPush}, which is kept. The end may also be "released". */
    public void assertChainAround(String theirs, int pushed, String end) {
        for (String name : ORDER) {
            String fate = ORDER.indexOf(name) < pushed ? end : "untouched";
            String expected = expected(name, fate);
            assertThat(remote(name))
                    .as(name)
                    .isEqualTo(
                            name.equals(theirs) && !fate.equals("revert")
                                    ? expected.replaceFirst("/ .*", "/ theirs")
                                    : expected);
        }
        assertThat(sh(address(theirs), "git show main:theirs")).isEqualTo("x");
    }

    private static String expected(String name, String fate) {
        String version = name.equals("lib") ? "1.1.0" : "1.0.1";
        String subject = "chore(release): " + name + "@" + version;
        return switch (fate) {
            case "revert" -> "1.0.0 v1.0.0 / Revert \"" + subject + "\"";
            case "delete-tag" -> version + " v1.0.0 / " + subject;
            case "mark-failed", "released" -> version + " v1.0.0 v" + version + " / " + subject;
            default -> "1.0.0 v1.0.0 / " + (name.equals("lib") ? "feat: more" : "chore: begin");
        };
    }
}
