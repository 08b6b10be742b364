package dev.versionx.workspace;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The kinds of manifest that no ecosystem reads. A kind leaves this list when one does. */
enum UnreadKind {
    ACTIONS("GitHub Actions", null, "action\\.ya?ml", "\\.(github|gitea|forgejo)/workflows/[^/]+\\.ya?ml"),
    GITLAB_CI("GitLab CI", null, "\\.gitlab-ci\\.ya?ml"),
    OTHER_CI(
            "CI pipelines",
            null,
            "(azure-pipelines|bitbucket-pipelines|\\.travis|\\.drone|\\.woodpecker)\\.ya?ml",
            "\\.circleci/config\\.ya?ml"),
    DOCKER(
            "Dockerfiles",
            null,
            "(Docker|Container)file([.-](?!(.*\\.)?(dockerignore|md|java|py|[jt]s|go|rs|rb)$).+)?|.+\\.([Dd]ocker|[Cc]ontainer)file"),
    COMPOSE("Docker Compose", null, "(docker-)?compose([.-].+)?\\.ya?ml"),
    DEV_CONTAINERS("dev containers", null, "\\.?devcontainer\\.json"),
    TERRAFORM("Terraform", null, ".+\\.(tf|tofu|tf\\.json)|terragrunt\\.hcl"),
    HELM("Helm", null, "Chart\\.yaml|helmfile\\.ya?ml"),
    KUSTOMIZE("Kustomize", null, "kustomization\\.ya?ml"),
    PRE_COMMIT("pre-commit", null, "\\.pre-commit-config\\.ya?ml"),
    RUBY("Ruby", null, "Gemfile|gems\\.rb|.+\\.gemspec"),
    DOTNET(".NET", null, ".+\\.(cs|fs|vb)proj|Directory\\.Packages\\.props|packages\\.config|paket\\.dependencies"),
    COMPOSER("Composer", null, "composer\\.json"),
    GRADLE("Gradle scripts", "maven", ".+\\.gradle(\\.kts)?"),
    GRADLE_WRAPPER("Gradle wrapper", "maven", "gradle-wrapper\\.properties"),
    SBT("sbt and Mill", null, ".+\\.sbt|build\\.(sc|mill)"),
    CLOJURE("Clojure", null, "deps\\.edn|project\\.clj"),
    PIPENV("Pipenv", "python", "Pipfile"),
    SETUPTOOLS("setuptools", "python", "setup\\.py"),
    CONDA("conda and pixi", "python", "environment\\.ya?ml|pixi\\.toml"),
    DART("Dart", null, "pubspec\\.yaml"),
    ELIXIR("Elixir, Erlang and Gleam", null, "mix\\.exs|rebar\\.config|gleam\\.toml"),
    SWIFT("Swift packages", null, "Package\\.swift"),
    COCOAPODS("CocoaPods and Carthage", null, "Podfile|.+\\.podspec|Cartfile"),
    DENO("Deno", null, "(deno|jsr)\\.jsonc?"),
    BOWER("Bower", null, "bower\\.json"),
    HASKELL("Haskell", null, ".+\\.cabal|stack\\.yaml"),
    C("Conan and vcpkg", null, "conanfile\\.(txt|py)|vcpkg\\.json"),
    BAZEL("Bazel", null, "(MODULE|WORKSPACE)\\.bazel|WORKSPACE"),
    NIX("Nix", null, "flake\\.nix"),
    ZIG("Zig", null, "build\\.zig\\.zon"),
    PERL("Perl", null, "cpanfile"),
    R("R", null, "renv\\.lock");

    /** The hidden directories that hold such files. */
    static final List<String> DIRECTORIES = List.of(".github", ".gitea", ".forgejo", ".circleci", ".devcontainer");

    /** The walk asks about every file, so this rules most out before any pattern runs. */
    private static final Pattern SOURCE = Pattern.compile(
            "java|kt|js|jsx|mjs|ts|tsx|go|rs|c|h|cc|cpp|cs|php|md|html|css|scss|svg|png|jpg|vue|sql|xml");

    private static final Pattern ANY_NAME = Pattern.compile(
            Arrays.stream(values()).map(kind -> kind.name.pattern()).collect(Collectors.joining("|")));

    private final String title;
    private final @Nullable String ecosystem;
    private final Pattern name;
    private final @Nullable Pattern path;

    UnreadKind(String title, @Nullable String ecosystem, String name) {
        this(title, ecosystem, name, null);
    }

    UnreadKind(String title, @Nullable String ecosystem, String name, @Nullable String path) {
        this.title = title;
        this.ecosystem = ecosystem;
        this.name = Pattern.compile(name);
        this.path = path == null ? null : Pattern.compile(path);
    }

    /** {@code path} is from the workspace's top, and ends in {@code name}. */
    static Optional<UnreadKind> of(String path, String name) {
        boolean possible = path.startsWith(".")
                || (!SOURCE.matcher(name)
                                .region(name.lastIndexOf('.') + 1, name.length())
                                .matches()
                        && ANY_NAME.matcher(name).matches());
        return !possible
                ? Optional.empty()
                : Arrays.stream(values())
                        .filter(kind -> kind.name.matcher(name).matches()
                                || (kind.path != null && kind.path.matcher(path).matches()))
                        .findFirst();
    }

    /** Among the modules of a Python package, a setup.py is one more of them. */
    boolean countsBeside(Collection<String> names) {
        return this != SETUPTOOLS
                || !names.contains("__init__.py")
                || names.contains("MANIFEST.in")
                || names.contains("setup.cfg");
    }

    String title() {
        return title;
    }

    /** Whether a user who asks for one ecosystem would expect it to be covered. */
    boolean belongsTo(String id) {
        return id.equals(ecosystem);
    }
}
