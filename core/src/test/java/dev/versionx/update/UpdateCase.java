package dev.versionx.update;

import dev.versionx.Core;
import dev.versionx.UpdateOptions;
import dev.versionx.config.Target;
import dev.versionx.plan.HeldBack;
import dev.versionx.plan.HeldBack.Reason;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** An npm project whose registry is on loopback. JSON is written with {@code '} for its quotes. */
abstract class UpdateCase {
    static final UpdateOptions PLAN = UpdateOptions.planOnly();
    static final UpdateOptions LATEST = PLAN.to(Target.LATEST);

    @AutoClose
    final NpmRegistry registry = new NpmRegistry();

    Sandbox sandbox;

    @BeforeEach
    void createSandbox(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary);
        registry.configure(sandbox);
    }

    Core core() {
        return Core.open(sandbox.context());
    }

    void publish(String name, String fields, String... versions) {
        Stream.of(versions)
                .forEach(version -> registry.publish(name, version, ("{" + fields + "}").replace('\'', '"')));
    }

    void dependOn(String dependencies) {
        sandbox.write("package.json", ("{'name': 'app', 'dependencies': {" + dependencies + "}}\n").replace('\'', '"'));
    }

    void lock() {
        sandbox.run("npm", "install", "--package-lock-only");
    }

    static List<String> moves(Plan plan) {
        return plan.steps(Step.SetDependency.class).stream()
                .map(step -> step.name() + " " + step.to())
                .toList();
    }

    static List<String> locked(Plan plan) {
        return plan.steps(Step.PatchLockfile.class).stream()
                .flatMap(step -> step.changes().stream())
                .map(change -> change.name() + " " + change.to())
                .toList();
    }

    static List<String> held(Plan plan, Reason reason) {
        return plan.heldBack().stream()
                .filter(held -> held.reason() == reason)
                .map(HeldBack::detail)
                .toList();
    }
}
