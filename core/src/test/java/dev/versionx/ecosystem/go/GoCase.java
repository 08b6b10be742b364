package dev.versionx.ecosystem.go;

import dev.versionx.Core;
import dev.versionx.UpdateOptions;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A project whose user's go settings name a proxy on loopback, and nothing else. */
abstract class GoCase {
    static final UpdateOptions COMPATIBLE = UpdateOptions.planOnly().minAge(Duration.ZERO);

    @AutoClose
    final ModuleProxy proxy = new ModuleProxy();

    Sandbox sandbox;

    @BeforeEach
    void start(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary);
        proxy.configure(sandbox);
        proxy.publish("inner", "v1.0.0");
        proxy.publish("outer", "v1.0.0", "inner v1.0.0");
    }

    void settings(String lines) {
        ModuleProxy.settings(sandbox, lines);
    }

    Core core() {
        return Core.open(sandbox.context());
    }

    /** An untidied module that imports what it requires. */
    void module(String directory, String name, String rest, String... requires) {
        sandbox.write(directory + "/go.mod", ModuleProxy.manifest(name, "1.21", requires) + rest)
                .write(directory + "/p.go", ModuleProxy.code(requires));
    }

    void app(String rest, String... requires) {
        module(".", "app", rest, requires);
        go(".", "mod tidy");
    }

    String go(String directory, String arguments) {
        return sandbox.run("go", ("-C " + directory + " " + arguments).split(" ", -1));
    }

    /** What go itself selects, in a module that must build and be tidy. */
    List<String> resolved(String directory) {
        go(directory, "build -mod=readonly ./...");
        go(directory, "mod tidy -diff");
        return go(directory, "list -m all")
                .replace(ModuleProxy.HOST, "")
                .lines()
                .filter(line -> line.matches("\\S+ \\S+"))
                .toList();
    }

    static List<String> moves(Plan plan) {
        return plan.steps(Step.SetDependency.class).stream()
                .map(step -> step.name().replace(ModuleProxy.HOST, "") + " " + step.to())
                .toList();
    }

    static List<String> held(Plan plan) {
        return plan.heldBack().stream()
                .map(held -> String.join(
                                " ",
                                held.name(),
                                held.available(),
                                held.reason().name(),
                                held.detail())
                        .replace(ModuleProxy.HOST, ""))
                .toList();
    }
}
