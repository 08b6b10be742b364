package dev.versionx.ecosystem.npm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.SyncOptions;
import dev.versionx.UpdateOptions;
import dev.versionx.ecosystem.LockGraph;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.testing.Loopback;
import dev.versionx.testing.NpmRegistry;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What must hold for every package manager. */
abstract class ClientContract extends ClientCase {
    ClientContract(String program, String lockfile, String... frozen) {
        super(program, lockfile, frozen);
    }

    @Test
    void anUpdateLandsOnTheChosenVersionsAndUndoGivesBackEveryByte() {
        registry.publish("leaf", "1.0.0").publish("still", "1.0.0").publish("real", "1.0.0");
        registry.publish("@acme/lib", "1.0.0", json("{'dependencies': {'leaf': '^1.0.0', 'still': '^1.0.0'}}"));
        install(
                "{\n\t'name': 'app',\n\t'dependencies': {'@acme/lib': '^1.0.0'},\n\t'devDependencies': {'alias': 'npm:real@~1.0.0'}\n}\n");
        registry.publish("leaf", "2.0.0").publish("still", "1.1.0").publish("real", "1.1.0");
        String needs = json("{'dependencies': {'leaf': '^2.0.0', 'still': '^1.0.0'}}");
        registry.publish("@acme/lib", "2.0.0", needs).publish("@acme/lib", "2.1.0", needs, Instant.now());
        registry.publish("real", "1.1.1", json("{'deprecated': 'Broken'}"));
        String manifest = sandbox.read("package.json");
        Map<String, String> before = sandbox.files();

        Plan plan = core().update(LATEST);
        assertThat(sandbox.files()).isEqualTo(before);
        core().apply(plan);
        core().apply(core().undo());
        assertThat(sandbox.files()).isEqualTo(before);
        applyAndInstall(core().update(LATEST));

        assertThat(sandbox.read("package.json"))
                .isEqualTo(manifest.replace("^1.0.0", "^2.0.0").replace("~1.0.0", "~1.1.0"));
        assertThat(plan.steps())
                .filteredOn(Step.PatchLockfile.class::isInstance)
                .singleElement()
                .satisfies(step -> assertThat(((Step.PatchLockfile) step).changes())
                        .extracting(change -> change.name() + " " + change.from() + " " + change.to())
                        .containsExactly("@acme/lib 1.0.0 2.0.0", "leaf 1.0.0 2.0.0", "real 1.0.0 1.1.0"));
        assertThat(List.of(loaded(".", "@acme/lib"), loaded(".", "@acme/lib", "leaf"), loaded(".", "alias")))
                .containsExactly("2.0.0", "2.0.0", "1.1.0");
        assertThat(core().update(LATEST).steps()).isEmpty();
    }

    @Test
    void membersMoveApartAndLocalDependenciesStay() {
        registry.publish("lib", "1.0.0").publish("lib", "2.0.0").publish("any", "1.0.0");
        declareMembers();
        sandbox.write(
                "packages/a/package.json",
                json("{'name': 'a', 'version': '1.0.0', 'dependencies': {'lib': '^1.0.0', 'any': '*'}}"));
        sandbox.write(
                "packages/b/package.json",
                json("{'name': 'b', 'version': '1.0.0', 'dependencies': {'lib': '^2.0.0', 'a': '" + sibling() + "'}}"));
        sandbox.write("vendor/own/package.json", json("{'name': 'own', 'version': '1.0.0'}"))
                .write("vendor/own/index.js", "module.exports = 'own';");
        install(
                "{'name': 'top', 'private': true, 'workspaces': ['packages/*'], 'dependencies': {'own': 'file:vendor/own'}}\n");
        registry.publish("lib", "1.1.0").publish("lib", "2.1.0").publish("any", "1.1.0");
        registry.publish("lib", "1.2.0", json("{'deprecated': 'Broken'}")).publish("any", "1.2.0", "{}", Instant.now());

        applyAndInstall(core().update(UpdateOptions.planOnly()));

        assertThat(List.of(
                        loaded("packages/a", "lib"),
                        loaded("packages/b", "lib"),
                        loaded("packages/a", "any"),
                        loaded(".", "own")))
                .containsExactly("1.1.0", "2.1.0", "1.1.0", "own");
    }

    /** How one member asks for another. */
    String sibling() {
        return "^1.0.0";
    }

    @Test
    void peersOfEachOtherMoveTogetherAndWithAnOverrideThatRepeatsARange() {
        registry.publish("view", "1.0.0").publish("view-dom", "1.0.0", json("{'peerDependencies': {'view': '1.0.0'}}"));
        install("{'name': 'app', 'dependencies': {'view': '^1.0.0', 'view-dom': '^1.0.0'}, "
                + overriding("{'view': '^1.0.0'}") + "}\n");
        registry.publish("view", "2.0.0")
                .publish("view-dom", "2.0.0", json("{'peerDependencies': {'view': '^2.0.0'}}"));

        applyAndInstall(core().update(LATEST));

        assertThat(List.of(loaded(".", "view-dom"), loaded(".", "view-dom", "view")))
                .containsOnly("2.0.0");
        assertThat(sandbox.read("package.json")).doesNotContain("^1.0.0");
    }

    /** The package.json field that forces versions. */
    String overriding(String entries) {
        return "'resolutions': " + entries;
    }

    @Test
    void theMinimumAgeReachesNewTransitiveDependenciesAndSparesWhatIsLocked() {
        Instant recently = Instant.now().minusSeconds(600);
        registry.publish("young", "1.0.0").publish("young", "1.1.0", "{}", recently);
        registry.publish("lib", "1.0.0", json("{'peerDependencies': {'young': '^1.0.0'}}"));
        install("{'name': 'app', 'dependencies': {'lib': '^1.0.0', 'young': '^1.1.0'}}\n");
        registry.publish("young", "1.2.0", "{}", recently);
        registry.publish("leaf", "1.0.0").publish("leaf", "1.1.0", "{}", recently);
        registry.publish(
                "lib", "2.0.0", json("{'dependencies': {'leaf': '^1.0.0'}, 'peerDependencies': {'young': '^1.0.0'}}"));

        Plan plan = core().update(LATEST);
        applyAndInstall(plan);

        assertThat(loaded(".", "young")).isEqualTo("1.1.0");
        assertThat(loaded(".", "lib", "leaf")).isEqualTo("1.0.0");
        assertThat(plan.toJson()).doesNotContain("does not reach transitive");
    }

    @Test
    void whatWouldNotInstallIsHeldBackWithItsCauseAndTheRestMoves() {
        Stream.of("lib", "leaf", "view", "plain").forEach(name -> registry.publish(name, "1.0.0"));
        registry.publish("plugin", "1.0.0", json("{'peerDependencies': {'view': '<1.2'}}"));
        registry.publish("kit", "1.0.0", json("{'dependencies': {'plugin': '1'}, 'peerDependencies': {'view': '*'}}"));
        install(
                "{'name': 'app', 'dependencies': {'kit': '^1.0.0', 'lib': '^1.0.0', 'plain': '^1.0.0', 'view': '^1.0.0'}}\n");
        registry.publish("middle", "1.0.0", json("{'dependencies': {'leaf': '^9.0.0'}}"));
        registry.publish("lib", "2.0.0", json("{'dependencies': {'middle': '^1.0.0'}}"));
        registry.publish("view", "1.1.0").publish("view", "1.2.0").publish("plain", "2.0.0");

        Plan plan = core().update(LATEST);
        applyAndInstall(plan);

        assertThat(List.of(loaded(".", "lib"), loaded(".", "plain"))).containsExactly("1.0.0", "2.0.0");
        assertThat(loaded(".", "view")).isEqualTo("1.1.0");
        assertThat(plan.heldBack().toString())
                .contains("middle 1.0.0 (through lib) needs leaf ^9.0.0", "plugin 1.0.0 (through kit) needs view <1.2");
    }

    @Test
    void aTransitivePackageMovesInTheLockfileAloneAndARefreshTakesTheRest() {
        Stream.of("@acme/leaf", "other", "tool").forEach(name -> registry.publish(name, "1.0.0"));
        registry.publish("lib", "1.0.0", json("{'dependencies': {'@acme/leaf': '^1.0.0', 'other': '^1.0.0'}}"));
        install("{'name': 'app', 'dependencies': {'lib': '^1.0.0'}, 'devDependencies': {'tool': '^1.0.0'}}\n");
        String manifest = sandbox.read("package.json");
        for (String name : List.of("@acme/leaf", "other", "tool")) {
            registry.publish(name, "1.1.0")
                    .publish(name, "1.2.0", "{}", Instant.now())
                    .publish(name, "2.0.0");
        }
        LockGraph graph = project().graph(sandbox.context()).orElseThrow();
        assertThat(graph.direct())
                .extracting(use -> use.to().name() + " " + use.development())
                .containsExactly("lib false", "tool true");
        assertThat(graph.edges())
                .extracting(edge -> edge.from().name() + " " + edge.to().name() + " "
                        + edge.to().version())
                .containsExactly("lib @acme/leaf 1.0.0", "lib other 1.0.0");

        core().apply(core().update(UpdateOptions.planOnly().names("@acme/leaf")));
        assertThat(locked()).containsExactly("@acme/leaf 1.1.0", "lib 1.0.0", "other 1.0.0", "tool 1.0.0");

        applyAndInstall(core().update(UpdateOptions.planOnly().lockfileOnly()));
        assertThat(locked()).containsExactly("@acme/leaf 1.1.0", "lib 1.0.0", "other 1.1.0", "tool 1.1.0");
        assertThat(sandbox.read("package.json")).isEqualTo(manifest);
    }

    /** A package.json field that picks this package manager where there is no lockfile to tell by. */
    String choice() {
        return json("'packageManager': '" + program + "@"
                + sandbox.run(program, "--version").strip() + "'");
    }

    @Test
    void syncMakesTheLockfileWithoutRunningScriptsAndThenInstalls() {
        Path marker = marker();
        String scripts = "'scripts': {'postinstall': 'touch " + marker + "', 'prepare': 'touch " + marker + "'}";
        registry.publish("lib", "1.0.0", json("{" + scripts + "}"));
        sandbox.write(
                "package.json",
                json("{'name': 'app', " + choice() + ", " + scripts + ", 'dependencies': {'lib': '^1.0.0'}}\n"));

        core().apply(core().sync(SyncOptions.planOnly().withoutScripts()));

        assertThat(marker).doesNotExist();
        assertThat(sandbox.read(lockfile)).contains("lib");
        assertThat(loaded(".", "lib")).isEqualTo("1.0.0");
    }

    /** Sends the scope {@code @acme} to a registry with the token {@code secret}, in the user's own settings. */
    void useForScope(NpmRegistry other) {
        String npmrc = sandbox.home().resolve(".npmrc").toString();
        sandbox.write(
                npmrc,
                sandbox.read(npmrc) + "@acme:registry=" + other.url() + "/\n"
                        + other.url().substring("http:".length()) + "/:_authToken=secret\n");
    }

    @Test
    void aScopeIsAskedOfItsOwnRegistryWithItsOwnToken() {
        try (NpmRegistry own = new NpmRegistry()) {
            own.publish("@acme/lib", "1.0.0");
            registry.publish("open", "1.0.0");
            useForScope(own);
            install("{'name': 'app', 'dependencies': {'@acme/lib': '^1.0.0', 'open': '^1.0.0'}}\n");
            own.publish("@acme/lib", "1.1.0");

            Plan plan = core().update(LATEST);
            applyAndInstall(plan);

            assertThat(loaded(".", "@acme/lib")).isEqualTo("1.1.0");
            assertThat(own.server().requests())
                    .allSatisfy(seen -> assertThat(seen.headers()).containsEntry("authorization", "Bearer secret"));
            assertThat(registry.server().requests())
                    .noneMatch(seen -> seen.headers().containsKey("authorization"));
            assertThat(plan.toJson()).doesNotContain("secret");
        }
    }

    String gitAddress(String repository) {
        return "git+file://" + repository;
    }

    @Test
    void planningNeverBuildsAGitDependency() {
        Path marker = marker();
        String repository = sandbox.home().resolve("built.git").toString();
        sandbox.write(
                repository + "/package.json",
                json("{'name': 'built', 'version': '1.0.0', 'scripts': {'prepare': 'touch " + marker
                        + "', 'prepack': 'touch " + marker + "'}}"));
        sandbox.run("git", "init", "-q", "-b", "master", repository);
        sandbox.run("git", "-C", repository, "add", "-A");
        sandbox.run(
                "git",
                "-C",
                repository,
                "-c",
                "user.name=Test",
                "-c",
                "user.email=test@example.invalid",
                "commit",
                "-qm",
                "Test");
        sandbox.write(
                "package.json",
                json("{'name': 'app', " + choice() + ", 'dependencies': {'built': '" + gitAddress(repository)
                        + "'}}\n"));

        try {
            assertThat(core().sync(SyncOptions.planOnly()).toJson()).contains("built");
        } catch (VersionxException refusal) {
            assertThat(refusal).hasMessageContaining("must be built");
        }
        assertThat(marker).doesNotExist();
    }

    @Test
    void aPackageNeverLandsWithoutAnOptionalDependencyThatIsTooYoung() {
        registry.publish("bin", "1.0.0").publish("lib", "1.0.0", json("{'optionalDependencies': {'bin': '1.0.0'}}"));
        install("{'name': 'app', 'dependencies': {'lib': '^1.0.0'}}");
        registry.publish("bin", "1.1.0", "{}", Instant.now())
                .publish("lib", "1.1.0", json("{'optionalDependencies': {'bin': '1.1.0'}}"));

        applyAndInstall(core().update(LATEST));

        assertThat(loaded(".", "lib", "bin")).isEqualTo("1.0.0");
    }

    /** Gives the user a token for their registry, in the package manager's own settings. */
    void signIn() {
        writeInHome(
                ".npmrc",
                sandbox.read("../home/.npmrc") + registry.url().substring("http:".length()) + "/:_authToken=secret\n");
    }

    /** Makes this the registry, in the repository's own settings. */
    void useInRepository(String address) {
        sandbox.write(".npmrc", "registry=" + address + "/\n");
    }

    /** Under another name than the user's registry, since some clients tell hosts apart and not ports. */
    static String address(NpmRegistry other) {
        return other.url().replace("127.0.0.1", "localhost");
    }

    /** Plans a first lockfile.  */
    void planSync(String dependencies) {
        sandbox.write(
                "package.json", json("{'name': 'app', " + choice() + ", 'dependencies': {" + dependencies + "}}\n"));
        core().sync(SyncOptions.planOnly());
    }

    static void assertGotNoToken(NpmRegistry other) {
        assertThat(other.server().requests()).noneMatch(seen -> seen.headers().containsKey("authorization"));
    }

    @Test
    void aTokenFollowsNeitherARedirectNorAnAddressThatTheRepositoryNames() {
        try (NpmRegistry other = new NpmRegistry()) {
            other.publish("@acme/direct", "1.0.0");
            other.server()
                    .serve(
                            "/@acme/moved",
                            "application/json",
                            registry.publish("@acme/moved", "1.0.0").packument("@acme/moved"));
            registry.server().redirect("/@acme/moved", address(other) + "/@acme%2fmoved");
            signIn();

            planSync("'@acme/moved': '^1.0.0', '@acme/direct': '" + address(other)
                    + "/@acme/direct/-/direct-1.0.0.tgz'");
            core().outdated(LATEST);

            assertThat(registry.server().requests())
                    .anyMatch(seen -> "Bearer secret".equals(seen.headers().get("authorization")));
            assertThat(other.server().requests())
                    .extracting(Loopback.Seen::path)
                    .contains("/@acme/moved");
            assertGotNoToken(other);

            useInRepository(address(other));
            try {
                planSync("'@acme/direct': '^1.0.0'");
                assertThat(other.server().requests())
                        .extracting(Loopback.Seen::path)
                        .contains("/@acme/direct");
            } catch (VersionxException refusal) {
                assertThat(refusal.code()).as(refusal.getMessage()).isEqualTo(ErrorCode.CONFIG_UNTRUSTED);
            }
            assertGotNoToken(other);
        }
    }
}
