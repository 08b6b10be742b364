package dev.versionx.ecosystem.npm;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.SyncOptions;
import dev.versionx.UpdateOptions;
import dev.versionx.ecosystem.Project;
import dev.versionx.error.ErrorCode;
import dev.versionx.files.FileSnapshot;
import dev.versionx.plan.Step;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.LockedPackage;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.text.TextFile;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NpmProjectTest extends NpmCase {
    private List<Dependency> dependencies() {
        return open().members().stream()
                .flatMap(member -> member.dependencies().stream())
                .toList();
    }

    @Test
    void everySectionCountsWithItsAliasesAndScopes() {
        json("package.json", """
            {'dependencies': {'@acme/a': '^1.0.0', 'tag': 'next', 'git': 'github:a/b', 'url': 'https://example.invalid/a.tgz'},
             'devDependencies': {'old': 'npm:@acme/a@0.9'}, 'optionalDependencies': {'b': ''},
             'peerDependencies': {'c': '>=1 <3'}, 'bundleDependencies': ['@acme/a']}""");

        assertThat(dependencies())
                .extracting(found -> found.site().section() + " " + found.site().name() + " " + found.packageName())
                .containsExactly(
                        "dependencies @acme/a @acme/a",
                        "devDependencies old @acme/a",
                        "optionalDependencies b b",
                        "peerDependencies c c");
        assertThat(open().members().get(0).leftAlone()).containsExactly("git", "tag", "url");
    }

    @Test
    void aMemberUsesItsSiblingOnlyWhereTheRangeFits() {
        json("package.json", "{'workspaces': {'packages': ['p/*', '!p/out']}}");
        json("p/a/package.json", "{'name': 'a', 'version': '1.2.0'}");
        json("p/b/package.json", "{'name': 'b', 'dependencies': {'a': '^1.0.0'}}");
        json("p/c/package.json", "{'name': 'c', 'dependencies': {'a': '^0.9.0', 'b': 'workspace:*'}}");
        json("p/out/package.json", "broken");

        assertThat(open().members())
                .extracting(member -> member.name() + member.localPaths())
                .containsExactly("package.json[]", "a[]", "b[p/a]", "c[p/b]");
        assertThat(dependencies()).extracting(Dependency::member).containsExactly("p/c/package.json");
    }

    @Test
    void anOverrideFreezesOnlyWhatItForces() {
        json(
                "package.json",
                "{'dependencies': {'a': '1', 'b': '1', 'c': '1', 'd': '1'}, 'overrides': {'a': '1.0.0', 'b': '$b', 'c@2': '2.0.0', 'x': {'d': '1.0.0'}}}");

        assertThat(dependencies())
                .extracting(Dependency::frozen)
                .containsExactly("pinned by overrides", null, null, null);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        package.json        | {~'dependencies': {'a': '1',}}          | package.json:2       | invalid JSON
        package.json        | {~~'dependencies': {'a': 1}}            | package.json:3       | must be a string
        package.json        | {~'devDependencies': ['a']}             | package.json:2       | must be an object
        package.json        | []                                      | package.json:1       | JSON object
        package.json        | {~'packageManager': 'deno@2.0.0'}       | package.json:2       | deno@2.0.0
        package.json        | {~'dependencies': {'a': 'catalog:no'}}  | package.json:2       | no such catalog entry
        package-lock.json   | {~<<<<<<< HEAD                          | package-lock.json:2  | invalid JSON
        yarn.lock           | a@1:~  version '1.0.0'~<<<<<<< HEAD~    | yarn.lock:3          | <<<<<<< HEAD
        pnpm-workspace.yaml | packages:~  - a~ - b                    | pnpm-workspace.yaml:3| invalid YAML
        pnpm-workspace.yaml | a: b~packages: apps                     | pnpm-workspace.yaml:2| must be an array
        pnpm-workspace.yaml | a: b~[pnpmfile]: own.js                 | pnpm-workspace.yaml:2| a key must be text
        pnpm-workspace.yaml | a: &a [*a]                              | pnpm-workspace.yaml:1| names no value
        bun.lockb           | binary                                  | bun.lockb            | --save-text-lockfile
        """)
    void aBrokenFileIsNamedWithItsLine(String file, String text, String place, String problem) {
        json("package.json", "{}");
        json(file, text.replace('~', '\n'));

        assertFails(ErrorCode.CONFIG_INVALID, this::open, place, problem);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        {}                                                   | README.md                   | Npm
        {}                                                   | package-lock.json .yarnrc   | Npm
        {}                                                   | pnpm-workspace.yaml         | Pnpm
        {}                                                   | package-lock.json yarn.lock | YarnClassic
        {}                                                   | yarn.lock .yarnrc.yml       | YarnBerry
        {}                                                   | yarn.lock bun.lock          | Bun
        {'packageManager': 'yarn@4.1.0+sha224.abc'}          | pnpm-lock.yaml              | YarnBerry
        {'packageManager': 'yarn@1.22.22'}                   | .yarnrc.yml                 | YarnClassic
        {'packageManager': 'npm@10.0.0'}                     | yarn.lock                   | Npm
        {'devEngines': {'packageManager': {'name': 'pnpm'}}} | package-lock.json           | Pnpm
        """)
    void theDeclaredManagerOutranksTheLockfileAndThatTheSettings(String manifest, String files, String manager) {
        json("package.json", manifest);
        Arrays.stream(files.split(" ", -1)).forEach(file -> sandbox.write(file, ""));

        assertThat(client().getClass().getSimpleName()).isEqualTo(manager);
    }

    @Test
    void aPnpmWorkspaceNeedsNoPackageAtItsTop() {
        sandbox.write("pnpm-workspace.yaml", "packages: ['!p/out', 'p/*']\ncatalog: {lib: ^1.0.0}\n");
        json("p/a/package.json", "{'name': 'a', 'dependencies': {'lib': 'catalog:'}}");
        json("p/out/package.json", "{}");

        Project project = ecosystem
                .open(new FileSnapshot(sandbox.root()), "pnpm-workspace.yaml")
                .orElseThrow();

        assertThat(project.members())
                .singleElement()
                .satisfies(
                        member -> assertThat(member.dependencies().get(0).site().manifest())
                                .isEqualTo("pnpm-workspace.yaml"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        package-lock.json | {'lockfileVersion': 1, 'dependencies': {'x': {'version': 'npm:@s/a@1.2.0'}}}
        pnpm-lock.yaml    | lockfileVersion: 5.4~dependencies: {x: /@s/a/1.2.0_b@1.0.0}~packages: {/@s/a/1.2.0_b@1.0.0: {}}
        pnpm-lock.yaml    | lockfileVersion: '6.0'~dependencies: {x: {version: /@s/a@1.2.0(b@1.0.0)}}~packages: {/@s/a@1.2.0(b@1.0.0): {}}
        pnpm-lock.yaml    | ---~packages: {pnpm@12.0.0: {}}~---~importers: {.: {dependencies: {x: {version: '@s/a@1.2.0'}}}}~packages: {'@s/a@1.2.0': {}}
        yarn.lock         | 'x@npm:@s/a@^1.0.0', 'x@npm:@s/a@1':~  version '1.2.0'~
        yarn.lock         | __metadata:~  version: 8~~? 'x@npm:@s/a@^1.0.0, x@npm:@s/a@1'~:~  version: 1.2.0~  resolution: '@s/a@npm:1.2.0'~
        bun.lock          | {'packages': {'x': ['@s/a@1.2.0', '', {}], 'own': ['own@workspace:own'],},}
        """)
    void eachLockfileGivesTheVersionBehindAnAlias(String file, String text) {
        json("package.json", "{'dependencies': {'x': 'npm:@s/a@^1.0.0'}}");
        json(file, text.replace('~', '\n'));

        assertThat(dependencies().get(0).locked()).hasToString("1.2.0");
        assertThat(ecosystem.locked(TextFile.of(file, sandbox.read(file))))
                .containsExactly(new LockedPackage("@s/a", "1.2.0"));
    }

    @ParameterizedTest
    @CsvSource({
        "npm@11.0.0, Install Node.js",
        "pnpm@10.1.0, npm install --global pnpm@10.1.0",
        "yarn@1.22.22, npm install --global yarn@1.22.22",
        "yarn@4.9.1+sha512.abc, npm install --global @yarnpkg/cli-dist@4.9.1",
        "bun@1.3.0, npm install --global bun@1.3.0"
    })
    void aMissingManagerIsNamedWithTheWayToGetIt(String declared, String way) {
        json("package.json", "{'packageManager': '" + declared + "', 'dependencies': {'lib': '^1.0.0'}}");

        assertFails(
                ErrorCode.TOOL_FAILED,
                () -> Core.open(sandbox.context()).sync(SyncOptions.planOnly()),
                JsLockfile.split(declared).name() + " is not on PATH",
                way);
    }

    @ParameterizedTest
    @CsvSource({">=18, 1.1.0", ">=20.5, 1.2.0", "^18 || ^22, 1.1.0", "16.x, 1.0.0", "*, 1.3.0"})
    void anUpdateKeepsEveryNodeThatTheProjectPromises(String promised, String wanted) {
        try (NpmRegistry registry = new NpmRegistry().configure(sandbox)) {
            Map.of("1.0.0", ">=16", "1.1.0", ">=18", "1.2.0", "^20.1 || >=22", "1.3.0", ">=24")
                    .forEach((version, node) ->
                            registry.publish("lib", version, "{\"engines\": {\"node\": \"" + node + "\"}}"));
            json("package.json", "{'engines': {'node': '" + promised + "'}, 'dependencies': {'lib': '^1.0.0'}}");

            assertThat(Core.open(sandbox.context())
                            .outdated(UpdateOptions.planOnly())
                            .dependencies())
                    .singleElement()
                    .satisfies(row -> assertThat(row.wanted()).isEqualTo(wanted));
        }
    }

    @ParameterizedTest
    @CsvSource({
        ">=20, dependencies, 1.0.0",
        ">=20, devDependencies, 1.1.0",
        "~20.5, devDependencies, 1.0.0",
        ">=18, devDependencies, 1.0.0"
    })
    void aDevelopmentToolNeedsOnlySomeReleaseOfTheOldestPromisedMajor(String promised, String section, String wanted) {
        try (NpmRegistry registry = new NpmRegistry().configure(sandbox)) {
            Map.of("1.0.0", ">=18", "1.1.0", "^20.19 || >=22", "1.2.0", ">=22")
                    .forEach((version, node) ->
                            registry.publish("lib", version, "{\"engines\": {\"node\": \"" + node + "\"}}"));
            json("package.json", "{'engines': {'node': '" + promised + "'}, '" + section + "': {'lib': '^1.0.0'}}");

            assertThat(Core.open(sandbox.context())
                            .update(UpdateOptions.planOnly())
                            .steps(Step.SetDependency.class))
                    .extracting(Step.SetDependency::to)
                    .isEqualTo(wanted.equals("1.0.0") ? List.of() : List.of("^" + wanted));
        }
    }

    @Test
    void aPlanListsEachFilesEditsTogether() {
        try (NpmRegistry registry = new NpmRegistry().configure(sandbox)) {
            Stream.of("a", "b", "c").forEach(name -> registry.publish(name, "1.1.0"));
            sandbox.write("pnpm-workspace.yaml", "catalog: {a: ^1.0.0, c: ^1.0.0}");
            json("package.json", "{'dependencies': {'a': 'catalog:', 'b': '^1.0.0', 'c': 'catalog:'}}");

            assertThat(Core.open(sandbox.context())
                            .update(UpdateOptions.planOnly())
                            .steps())
                    .extracting(step -> ((Step.SetDependency) step).manifest())
                    .containsExactly("package.json", "pnpm-workspace.yaml", "pnpm-workspace.yaml");
        }
    }
}
