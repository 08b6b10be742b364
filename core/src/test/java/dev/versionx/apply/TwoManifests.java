package dev.versionx.apply;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.UpdateOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Failures;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A workspace with a plan that edits two files. It has no lockfile, so no package manager runs. */
abstract class TwoManifests {
    static final String MEMBER = "packages/m/package.json";

    @AutoClose
    final NpmRegistry registry = new NpmRegistry().publish("a", "1.0.0").publish("a", "1.1.0");

    Sandbox sandbox;
    Core core;
    Plan plan;
    Map<String, String> before;

    @BeforeEach
    void plan(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary)
                .write("package.json", "{\"workspaces\": [\"packages/*\"], \"dependencies\": {\"a\": \"^1.0.0\"}}")
                .write(MEMBER, "\uFEFF{\r\n\t\"name\": \"m\",\n\t\"devDependencies\": {\"a\": \"1.0.0\"}\r\n}")
                .commit();
        registry.configure(sandbox);
        core = Core.open(sandbox.context());
        before = sandbox.files();
        plan = core.update(UpdateOptions.planOnly());
    }

    void assertRefused(Plan refused, ErrorCode code, String... words) {
        Map<String, String> files = sandbox.files();
        Failures.assertFails(code, () -> core.apply(refused), words);
        assertThat(sandbox.files()).isEqualTo(files);
    }

    Core after(Duration time) {
        return Core.open(sandbox.context().withClock(Clock.offset(Clock.systemUTC(), time)));
    }
}
