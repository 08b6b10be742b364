package dev.versionx.ecosystem.cargo;

import dev.versionx.Core;
import dev.versionx.UpdateOptions;
import dev.versionx.config.Target;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A project whose user's default registry is on loopback. */
abstract class CargoCase {
    static final UpdateOptions COMPATIBLE = UpdateOptions.planOnly().minAge(Duration.ZERO);
    static final UpdateOptions LATEST = COMPATIBLE.to(Target.LATEST);

    @AutoClose
    final CrateRegistry registry = new CrateRegistry();

    Sandbox sandbox;

    @BeforeEach
    void start(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary);
        registry.replaceDefault(sandbox);
        registry.publish("inner", "1.0.0");
        registry.publish("outer", "1.0.0", "inner ^1.0");
    }

    Core core() {
        return Core.open(sandbox.context());
    }

    /** A library in this directory. {@code rest} follows the first keys of its {@code [package]}. */
    void crate(String directory, String name, String rest) {
        sandbox.write(directory + "/Cargo.toml", CrateRegistry.manifest(name, "0.1.0") + rest)
                .write(directory + "/src/lib.rs", "");
    }

    void lockedApp(String dependencies) {
        crate(".", "app", "[dependencies]\n" + dependencies);
        sandbox.run("cargo", "generate-lockfile");
    }

    /** What cargo itself takes from the registry, with the lockfile as it is. */
    List<String> resolved(String... more) {
        String[] arguments = Stream.concat(Stream.of("metadata", "--locked", "--format-version=1"), Stream.of(more))
                .toArray(String[]::new);
        return Json.parse(sandbox.run("cargo", arguments))
                .path("packages")
                .valueStream()
                .filter(crate -> !crate.path("source").isNull())
                .map(crate -> crate.path("name").asString() + " "
                        + crate.path("version").asString())
                .sorted()
                .toList();
    }

    static List<String> held(Plan plan) {
        return plan.heldBack().stream()
                .map(held -> held.name() + " " + held.available() + ": " + held.detail())
                .toList();
    }
}
