package dev.versionx.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.UpdateOptions;
import dev.versionx.config.Target;
import dev.versionx.error.ErrorCode;
import dev.versionx.host.Origin;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Failures;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Sandbox;
import dev.versionx.update.UpdateRequest;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** An npm workspace with no lockfile, in which a has a major update and b a minor one. */
abstract class Governed {
    static final String NO_MAJORS = "kind = 'max_bump'\nlevel = 'minor'";

    @AutoClose
    final NpmRegistry registry = new NpmRegistry()
            .publish("a", "1.0.0")
            .publish("a", "2.0.0")
            .publish("b", "1.0.0")
            .publish("b", "1.1.0");

    Sandbox sandbox;

    @BeforeEach
    void workspace(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary)
                .write("package.json", "{\"workspaces\": [\"apps/*\"], \"dependencies\": {\"b\": \"^1.0.0\"}}")
                .write("apps/web/package.json", "{\"name\": \"web\", \"dependencies\": {\"alias\": \"npm:a@^1.0.0\"}}")
                .commit();
        registry.configure(sandbox);
    }

    void rule(String action, String body) {
        sandbox.write(PolicyFile.NAME, "[[rule]]\nid = 'r'\naction = '" + action + "'\n" + body + "\n");
    }

    Core user() {
        return Core.open(sandbox.context());
    }

    Core agent() {
        return Core.open(sandbox.context().withOrigin(new Origin(Origin.Transport.MCP_STDIO, "test")));
    }

    Core at(String time) {
        return Core.open(sandbox.context().withClock(Clock.fixed(Instant.parse(time), ZoneOffset.UTC)));
    }

    Plan update(String... names) {
        return user().update(UpdateOptions.planOnly()
                .request(new UpdateRequest(List.of(names), Target.LATEST, Duration.ZERO, null)));
    }

    void assertRefused(Core core, Plan plan, ErrorCode code, String... words) {
        Map<String, String> files = sandbox.files();
        Failures.assertFails(code, () -> core.apply(plan), words);
        assertThat(sandbox.files()).isEqualTo(files);
    }
}
