package dev.versionx.release;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.ReleaseOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.host.Origin;
import dev.versionx.http.Http;
import dev.versionx.http.Request;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.Step;
import dev.versionx.testing.Loopback;
import dev.versionx.testing.Sandbox;
import dev.versionx.testing.Served;
import dev.versionx.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Lockfiles and publishing, with each real package manager and Verdaccio. */
class NpmReleaseIT extends ReleaseCase {
    private static @Nullable Served verdaccio;

    @AutoClose
    private final Loopback empty = new Loopback();

    @BeforeAll
    static void startVerdaccio(@TempDir Path temporary) throws IOException {
        Sandbox own = new Sandbox(temporary).write("../home/config.yaml", """
                storage: ./storage
                auth: {htpasswd: {file: ./htpasswd}}
                web: {enable: false}
                packages: {'**': {access: $all, publish: $all}}
                """);
        String program = Tools.npm("verdaccio@6.1.6")
                .resolve("node_modules/.bin/verdaccio")
                .toString();
        verdaccio = new Served(own, program, "--config", "config.yaml", "--listen", "127.0.0.1:PORT");
    }

    @AfterAll
    static void stopVerdaccio() {
        Optional.ofNullable(verdaccio).ifPresent(Served::close);
    }

    private static String registry() {
        return Objects.requireNonNull(verdaccio).url();
    }

    private JsonNode published(String name) {
        return new Http()
                .require(sandbox.context(), Request.of(registry() + "/" + name, name))
                .parse(body -> Json.MAPPER.readTree(body));
    }

    /** The user's directory sorts first, so only the edge can put the library before it. */
    private void workspace(String prefix, String userHas) {
        sandbox.write(
                "package.json",
                "{\"name\": \"top\", \"private\": true, \"workspaces\": [\"p/*\"], \"devDependencies\": {\"" + prefix
                        + "lib\": \"^1.0.0\"}}\n");
        npm("p/z", prefix + "lib", "1.0.0", "");
        npm("p/a", prefix + "user", "1.0.0", "'dependencies': {'" + prefix + "lib': '~1.0.0'}" + userHas);
        npm(
                "p/hidden",
                "hidden",
                "1.0.0",
                "'private': true, 'peerDependencies': {'" + prefix + "lib': '>=1.0.0'}, 'devDependencies': {'" + prefix
                        + "lib': '1.0.0'}");
    }

    @ParameterizedTest
    @CsvSource({"npm, package-lock.json", "pnpm, pnpm-lock.yaml", "yarn, yarn.lock", "berry, yarn.lock", "bun, bun.lock"
    })
    void theLockfileIsWhatItsManagerWouldWriteAndThePackagesArePublished(String client, String lockfile)
            throws IOException {
        String program = NpmClients.use(sandbox, client, registry());
        workspace(client + "-", "");
        sandbox.run(program, "install");
        commit("chore: begin");
        Plan plan = core().release(APPLY.bump(client + "-lib=major").publish());
        assertThat(plan.steps(ReleaseTask.Publish.class))
                .extracting(ReleaseTask.Publish::name)
                .containsExactly(client + "-lib", client + "-user");
        assertThat(published(client + "-user")
                        .at("/versions/1.0.1/dependencies/" + client + "-lib")
                        .asString())
                .isEqualTo("~2.0.0");
        String ours = sandbox.read(lockfile);
        Files.writeString(sandbox.root().resolve(lockfile), "");
        if (!client.equals("berry")) {
            Files.delete(sandbox.root().resolve(lockfile));
        }
        sandbox.run(program, client.equals("pnpm") ? new String[] {"install", "--force"} : new String[] {"install"});
        assertThat(ours).isEqualTo(sandbox.read(lockfile));
        assertThat(core().release(PLAN.publish()).steps()).isEmpty();
    }

    @Test
    void aRunThatFailedHalfWayResumesWithTheSameVersionsAndUndoLeavesWhatIsPublished() throws IOException {
        NpmClients.use(sandbox, "npm", registry());
        workspace("@half/", ", 'scripts': {'prepublishOnly': 'test -f $HOME/mended'}");
        commit("chore: begin");
        ReleaseOptions options = PLAN.bump("lib=minor").pre("rc").publish();
        assertFails(
                ErrorCode.CONFIG_UNTRUSTED,
                () -> Core.open(sandbox.context().withOrigin(new Origin(Origin.Transport.MCP_STDIO, "agent")))
                        .release(options),
                "versionx trust");
        Plan plan = core().release(options);
        assertFails(
                ErrorCode.APPLY_PARTIAL,
                () -> core().apply(plan),
                "Remaining: the publishing of @half/user 1.0.1-rc.0");
        assertThat(core().release(PLAN.pre("rc").publish()).steps())
                .extracting(Step::description)
                .containsExactly("Publish @half/user 1.0.1-rc.0 with npm");
        sandbox.write("../home/mended", "");
        core().apply(plan);
        assertThat(published("@half%2fuser").at("/dist-tags/rc").asString()).isEqualTo("1.0.1-rc.0");
        assertThat(core().undo().notes()).contains("@half/lib 1.1.0-rc.0 is published, and stays in its registry.");
    }

    @Test
    void nothingIsLeftOfAReleaseWhoseFirstPackageCannotBePublishedAsPlanned() throws IOException {
        NpmClients.use(sandbox, "npm", registry());
        single();
        Plan plan = core().release(PLAN.bump("patch").publish());
        NpmClients.use(sandbox, "npm", empty.url());
        assertFails(ErrorCode.PREREQUISITES_CHANGED, () -> core().apply(plan), empty.url());
        sandbox.write("secret.txt", "");
        assertFails(ErrorCode.GIT, () -> core().release(PLAN.bump("patch").publish()), "not committed: secret.txt");
        Files.delete(sandbox.root().resolve("secret.txt"));
        List<Object> before = everything();
        assertFails(
                ErrorCode.TOOL_FAILED,
                () -> core().release(APPLY.bump("patch").publish()),
                "could not publish",
                "rolled back");
        assertThat(everything()).isEqualTo(before);
    }
}
