package dev.versionx.runtime;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.Runtimes;
import dev.versionx.host.Command;
import dev.versionx.plan.Plan;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.runtime.catalog.Installers;
import dev.versionx.runtime.install.UseRequest;
import dev.versionx.testing.Mirror;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A project, a fresh home, and the vendors on loopback. */
abstract class RuntimeCase {
    Sandbox box;
    Mirror mirror;

    @BeforeEach
    void open(@TempDir Path temporary) {
        box = new Sandbox(temporary);
        mirror = new Mirror(box);
    }

    @AfterEach
    void close() {
        mirror.close();
    }

    Runtimes runtimes() {
        return Runtimes.open(box.context());
    }

    Core core() {
        return Core.open(box.context());
    }

    Plan install(String... tools) {
        return runtimes().install(List.of(tools), false, PlanOptions.apply());
    }

    Plan planInstall(String... tools) {
        return runtimes().install(List.of(tools), false, PlanOptions.planOnly());
    }

    Plan use(String... tools) {
        return runtimes().use(UseRequest.of(tools), PlanOptions.apply());
    }

    static RuntimeStep.Install step(Plan plan) {
        return plan.steps(RuntimeStep.Install.class).get(0);
    }

    Path data() {
        return box.context().directories().data();
    }

    /** Every name in the tool's folder, but for the records of checksums. */
    List<String> folder(String tool) {
        String[] names = data().resolve("installs").resolve(tool).toFile().list();
        return names == null
                ? List.of()
                : Stream.of(names)
                        .filter(name -> !name.endsWith(".sha256"))
                        .sorted()
                        .toList();
    }

    /** What a program prints with the project's runtimes active. */
    String run(String program, String... tools) {
        return Command.require(
                        box.context().withEnv(runtimes().active(List.of(tools)).environment()), program, "")
                .run()
                .stdout()
                .strip();
    }

    void plugin(String name, String toml) {
        box.write(
                data().resolve("plugins")
                        .resolve(name)
                        .resolve(Installers.PLUGIN_FILE)
                        .toString(),
                toml);
    }
}
