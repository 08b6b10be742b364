package dev.versionx.inputs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.maven.MavenParsers;
import dev.versionx.ecosystem.npm.NpmParsers;
import dev.versionx.ecosystem.python.PythonParsers;
import dev.versionx.files.FileSnapshot;
import dev.versionx.plan.Step;
import dev.versionx.registry.Dependency;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.TextFile;
import dev.versionx.version.PackageRelease;
import dev.versionx.workspace.Ecosystems;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The package managers' files. */
final class EcosystemFiles {
    private static final String LOCKED_IN_TOML =
            "# NOTE\nversion = %s\n\n[[package]]\nname = \"a\"\nversion = \"1.2.3\"\n%s\n";

    static final List<FileKind> ALL = List.of(
            manifest("package.json", """
                    {
                      "name": "app",
                      "author": "NOTE",
                      "version": "0.1.0",
                      "workspaces": ["packages/*"],
                      "dependencies": {"a": "^1.2.3", "b": "npm:@c/d@>=1 <3 || 4.x"}
                    }
                    """),
            manifest("pnpm-workspace.yaml", "package.json", """
                    # NOTE
                    packages: &all
                      - 'packages/*'
                    catalog:
                      a: ^1.2.3
                    catalogs: {old: {b: "~2.0"}}
                    """)
                    .beside(
                            Map.of(
                                    "package.json",
                                    "{\"packageManager\": \"pnpm@10.0.0\", \"dependencies\": {\"a\": \"catalog:\", \"b\": \"catalog:old\"}}")),
            lockfile("package-lock.json", """
                    {
                      "lockfileVersion": 3,
                      "packages": {
                        "": {"license": "NOTE"},
                        "node_modules/a": {"version": "1.2.3"}
                      }
                    }
                    """),
            lockfile("pnpm-lock.yaml", """
                    # NOTE
                    lockfileVersion: '9.0'
                    importers:
                      .: {}
                    packages:
                      a@1.2.3:
                        resolution: {integrity: sha512-AA==}
                    """),
            lockfile("yarn.lock", "# NOTE\n\n\"a@^1.0.0\", a@1:\n  version \"1.2.3\"\n"),
            lockfile(
                            "yarn.lock",
                            "# NOTE\n__metadata:\n  version: 8\n\n\"a@npm:^1.0.0\":\n  version: 1.2.3\n  resolution: \"a@npm:1.2.3\"\n")
                    .named("yarn-berry.lock"),
            lockfile(
                    "bun.lock",
                    "{\n  // NOTE\n  \"lockfileVersion\": 1,\n  \"packages\": {\"a\": [\"a@1.2.3\", \"\", {}],},\n}\n"),
            FileKind.of(
                    ".npmrc",
                    "; NOTE\nregistry = \"http://127.0.0.1/1.2.3\"\nca[]=a # b\n//x/:_authToken=${T}\n",
                    NpmParsers::npmrc),
            settings(".yarnrc.yml", "package.json", "# NOTE\nyarnPath: yarn-1.2.3.cjs\n")
                    .beside(Map.of("package.json", "{\"packageManager\": \"yarn@4.0.0\"}")),
            settings(".yarnrc", "package.json", "# NOTE\nyarn-path \"yarn-1.2.3.cjs\"\n")
                    .beside(Map.of("package.json", "{\"packageManager\": \"yarn@1.22.0\"}")),
            FileKind.of(
                    "bunfig.toml", "# NOTE\n[install]\nregistry = \"http://127.0.0.1/1.2.3\"\n", NpmParsers::bunfig),
            manifest("Cargo.toml", """
                    # NOTE
                    [package]
                    name = "app"
                    version = "0.1.0"

                    [dependencies]
                    a = "1.2.3"
                    b = { version = '>=2, <3', package = "c" }
                    """),
            lockfile("Cargo.lock", LOCKED_IN_TOML.formatted(4, "source = \"sparse+http://127.0.0.1/\"")),
            settings(".cargo/config.toml", "Cargo.toml", "# NOTE\n[build]\nrustc-wrapper = \"wrap-1.2.3\"\n")
                    .named("cargo-config.toml")
                    .beside(Map.of("Cargo.toml", "[package]\nname = \"app\"\n")),
            manifest("go.mod", """
                    // NOTE
                    module a.test/app

                    go 1.21

                    require (
                    \ta.test/a v1.2.3
                    \t"a.test/b" v0.1.0 // indirect
                    )
                    replace a.test/c => a.test/d v1.0.0
                    """),
            FileKind.inPlace("go.work", "// NOTE\ngo 1.21\nuse (\n\t./m\n)\n", sandbox -> described(sandbox, "go.work"))
                    .beside(Map.of("m/go.mod", "module a.test/m\nrequire a.test/a v1.2.3\n")),
            lockfile("go.sum", "a.test/a v1.2.3 h1:AA=\na.test/a v1.2.3/go.mod h1:AA=\n"),
            manifest("pyproject.toml", """
                    # NOTE
                    [project]
                    name = "app"
                    version = "0.1.0"
                    dependencies = ["a>=1.2.3", 'B_c[x] (~=2.0) ; python_version < "4"']

                    [tool.uv]
                    """),
            manifest(
                            "pyproject.toml",
                            "# NOTE\n[tool.poetry]\nname = \"app\"\n\n[tool.poetry.dependencies]\na = \"^1.2.3\"\nb = { version = \"2.*\" }\n")
                    .named("poetry-pyproject.toml"),
            manifest("requirements.txt", "# NOTE\n--pre\na==1.2.3  # why\nB_c[x]>=2,<3 ; python_version < \"4\"\n"),
            lockfile("uv.lock", LOCKED_IN_TOML.formatted(1, "source = { registry = \"http://127.0.0.1/\" }")),
            lockfile(
                    "poetry.lock",
                    "# NOTE\n[[package]]\nname = \"a\"\nversion = \"1.2.3\"\n\n[metadata]\nlock-version = \"2.1\"\n"),
            FileKind.inPlace(
                    ".netrc",
                    "# NOTE\nmachine a.test\nlogin me password \"1.2.3\"\ndefault login x\n",
                    PythonParsers::netrc),
            manifest("pom.xml", """
                    <project xmlns="urn:pom">
                      <!-- NOTE -->
                      <groupId>g</groupId><artifactId>app</artifactId><version>1</version>
                      <name><![CDATA[<]]>&amp;&#65;</name>
                      <properties><a.version>1.2.3</a.version></properties>
                      <dependencies>
                        <dependency><groupId>g</groupId><artifactId>a</artifactId><version>${a.version}</version></dependency>
                        <dependency><groupId>g</groupId><artifactId>b</artifactId><version>[2,3)</version></dependency>
                      </dependencies>
                    </project>
                    """),
            FileKind.of(
                    "settings.xml",
                    "<settings>\n<!-- NOTE -->\n<localRepository>1.2.3</localRepository>\n</settings>\n",
                    MavenParsers::settings),
            FileKind.inPlace(
                    ".mvn/maven.config",
                    "# NOTE\n-Drevision=1.2.3\n-P a,!b\n--settings \"s.xml\"\n",
                    MavenParsers::config),
            FileKind.of(
                    ".mvn/wrapper/maven-wrapper.properties",
                    "# NOTE\ndistributionUrl=http://127.0.0.1/apache-maven-1.2.3-bin.zip\n",
                    MavenParsers::wrapper),
            manifest("gradle/libs.versions.toml", """
                    # NOTE
                    [versions]
                    a = "1.2.3"

                    [libraries]
                    a = { module = "g:a", version.ref = "a" }
                    b = "g:b:2.0"
                    """),
            FileKind.of("build.gradle.kts", """
                    /* NOTE */
                    repositories {
                        maven("http://127.0.0.1/1.2.3") { content { includeGroup("g") } }
                        mavenCentral()
                    }
                    """, MavenParsers::gradle));

    private EcosystemFiles() {}

    private static FileKind manifest(String path, String sample) {
        return manifest(path, path, sample);
    }

    private static FileKind manifest(String path, String top, String sample) {
        return FileKind.inPlace(path, sample, sandbox -> described(sandbox, top))
                .editedInPlace(sandbox -> edited(sandbox, path, top));
    }

    private static FileKind lockfile(String path, String sample) {
        return FileKind.of(
                path, sample, file -> Ecosystems.ofLockfile(path).orElseThrow().locked(file));
    }

    private static FileKind settings(String path, String top, String sample) {
        return FileKind.inPlace(
                path,
                sample,
                sandbox -> open(new FileSnapshot(sandbox.root()), top).stream()
                        .flatMap(project -> project.sensitiveSettings(sandbox.context()).stream())
                        .map(setting -> setting.name() + "=" + setting.content())
                        .toList());
    }

    private static Optional<Project> open(FileSnapshot files, String top) {
        Optional<Project> project = Ecosystems.ofManifest(top).orElseThrow().open(files, top);
        project.ifPresent(Project::members);
        if (!files.problems().isEmpty()) {
            throw files.problems().get(0);
        }
        return project;
    }

    private static List<Dependency> dependencies(FileSnapshot files, String top) {
        return open(files, top).stream()
                .flatMap(project -> project.members().stream())
                .flatMap(member -> member.dependencies().stream())
                .toList();
    }

    private static List<String> described(Sandbox sandbox, String top) {
        return dependencies(new FileSnapshot(sandbox.root()), top).stream()
                .map(dependency -> dependency.packageName() + " "
                        + dependency.requirement().text() + " " + dependency.current())
                .toList();
    }

    /** Raises the first dependency that can be, and holds that the edit does that and nothing else. */
    private static String edited(Sandbox sandbox, String path, String top) {
        Ecosystem ecosystem = Ecosystems.ofManifest(top).orElseThrow();
        FileSnapshot files = new FileSnapshot(sandbox.root());
        TextFile before = files.require(path);
        List<Dependency> old = dependencies(files, top);
        PackageRelease release = PackageRelease.of(ecosystem.bound(FileKind.NEW).orElseThrow(), null);
        for (Dependency dependency : old) {
            String from = dependency.requirement().text();
            String to = dependency.requirement().raisedTo(release).orElse(from);
            Dependency.Site site = dependency.site();
            Step.SetDependency step = Step.SetDependency.of(path, site.section(), site.name(), from, to, null);
            Optional<TextFile> after = Optional.of(before)
                    .filter(file -> site.manifest().equals(path) && dependency.frozen() == null && !to.equals(from))
                    .flatMap(file -> ecosystem.edit(file, step))
                    .map(before::withText);
            if (after.isPresent()) {
                List<Dependency> fresh = dependencies(new FileSnapshot(sandbox.root(), Map.of(path, after.get())), top);
                assertThat(fresh.stream().map(Dependency::identity))
                        .containsExactlyElementsOf(
                                old.stream().map(Dependency::identity).toList());
                assertThat(fresh.get(old.indexOf(dependency)).requirement().text())
                        .isEqualTo(to);
                assertThat(ecosystem.edit(after.get(), step.reversed()).map(EcosystemFiles::unquoted))
                        .as("the reverse of the edit")
                        .contains(unquoted(before.text()));
                return after.get().text();
            }
        }
        return before.text();
    }

    /** In YAML, some ranges need quotes and others do not. */
    private static String unquoted(String text) {
        return text.replace("'", "");
    }
}
