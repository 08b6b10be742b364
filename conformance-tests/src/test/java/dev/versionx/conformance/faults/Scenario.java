package dev.versionx.conformance.faults;

import dev.versionx.Core;
import dev.versionx.ReleaseOptions;
import dev.versionx.SyncOptions;
import dev.versionx.UpdateOptions;
import dev.versionx.plan.Plan;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * A plan, made once, and a checkout with a remote that each round copies. Nothing in it depends on where it lies.
 *
 * @param before each file's mode and text
 * @param points how many the apply passes when nothing disturbs it
 */
record Scenario(
        String name, Path template, Plan plan, Map<String, String> before, Map<String, String> after, int points) {
    private static final Duration TTL = Duration.ofHours(12);

    private static final String REPOSITORY = """
            git init -q --template= -b main; mkdir .git/info .git/hooks; echo '*.versionx-tmp' > .git/info/exclude
            git add -A; git commit -qm 'chore: begin'; git tag one@1.0.0; git tag two@1.0.0; git branch side
            echo 2 >> src.txt; git commit -qam 'chore: more'
            git init -q --template= --bare -b main ../origin.git; git remote add origin ../origin.git
            git push -qu --tags origin main; git gc -q; git -C ../origin.git gc -q
            """;

    /** An update of three manifests, a sync that writes two lockfiles, and a release of two packages with and without a push. */
    static List<Scenario> all(Path top, Saboteur saboteur) throws IOException {
        Sandbox sandbox = new Sandbox(Files.createDirectories(top.resolve("template")))
                .needs("git")
                .needs("npm")
                .needs("flock");
        String dependencies = "\"dependencies\": {\"left\": \"^1.0.0\"}}\n";
        sandbox.write(
                        "../home/.gitconfig",
                        "[user]\nname = Ada\nemail = ada@example.invalid\n[maintenance]\nauto = false\n")
                .write("package.json", "{\"private\": true, \"workspaces\": [\"p/*\"], " + dependencies)
                .write("p/one/package.json", "{\"name\": \"one\", \"version\": \"1.0.0\", " + dependencies)
                .write("p/two/package.json", "{\"name\": \"two\", \"version\": \"1.0.0\", " + dependencies)
                .write(".changeset/more.md", "---\n\"one\": minor\n\"two\": patch\n---\n\nAdd retries\n")
                .write("src.txt", "1\n")
                .run("sh", "-ec", REPOSITORY);
        List<Plan> plans;
        try (NpmRegistry registry = new NpmRegistry()) {
            registry.configure(sandbox).publish("left", "1.0.0").publish("left", "1.3.0");
            Core core = Core.open(sandbox.context());
            plans = List.of(
                    core.update(UpdateOptions.planOnly().ttl(TTL)),
                    core.sync(SyncOptions.planOnly().withoutInstall().ttl(TTL)),
                    core.release(ReleaseOptions.planOnly().ttl(TTL)),
                    core.release(ReleaseOptions.planOnly().push().ttl(TTL)));
        }
        sandbox.run("sh", "-c", "rm -rf ../home/.npm ../home/.cache");
        return measured(top, saboteur, sandbox, plans);
    }

    private static List<Scenario> measured(Path top, Saboteur saboteur, Sandbox template, List<Plan> plans)
            throws IOException {
        List<String> names = List.of("update", "sync", "release", "release-and-push");
        Path directory = template.root().getParent();
        Sandbox[] copies = new Sandbox[names.size()];
        for (int at = 0; at < copies.length; at++) {
            Path lane = top.resolve(names.get(at));
            copies[at] = copy(directory, lane);
            Saboteur.arm(Saboteur.Fault.LOG, lane, 0);
            saboteur.order(copies[at], plans.get(at), false);
        }
        saboteur.run(names.stream().map(top::resolve).toList());
        Scenario[] all = new Scenario[copies.length];
        for (int at = 0; at < copies.length; at++) {
            Path lane = top.resolve(names.get(at));
            if (!Files.readString(lane.resolve("error")).isEmpty()) {
                throw new AssertionError(Files.readString(lane.resolve("error")));
            }
            int points = (int) Files.size(lane.resolve("points"));
            all[at] =
                    new Scenario(names.get(at), directory, plans.get(at), template.files(), copies[at].files(), points);
        }
        return List.of(all);
    }

    static Sandbox copy(Path template, Path lane) throws IOException {
        Sandbox sandbox = new Sandbox(Files.createDirectories(lane.resolve("live")));
        sandbox.run("cp", "-a", template + "/.", "..");
        return sandbox;
    }

    List<String> tags() {
        return plan.steps(ReleaseTask.Tag.class).stream()
                .map(ReleaseTask.Tag::name)
                .toList();
    }

    boolean releases() {
        return !tags().isEmpty();
    }

    boolean pushes() {
        return !plan.steps(ReleaseTask.Push.class).isEmpty();
    }
}
