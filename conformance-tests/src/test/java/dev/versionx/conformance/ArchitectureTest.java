package dev.versionx.conformance;

import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.versionx.testing.Sandbox;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(location ->
                    !location.contains(homeOf(ArchitectureTest.class)) && !location.contains(homeOf(Sandbox.class)))
            .importPackages("dev.versionx");

    private static final Set<String> FEATURES =
            Set.of("runtime", "env", "shell", "update", "sync", "release", "policy");

    /** Core's subjects, from the ground up. A subject is a package below dev.versionx, with all its sub-packages. */
    private static final List<Set<String>> LAYERS = List.of(
            Set.of("error", "text", "json", "toml", "host", "http", "template"),
            Set.of("version", "plan", "files", "git", "state", "registry", "config"),
            Set.of("ecosystem", "workspace", "fleet", "step"),
            FEATURES,
            Set.of("apply"),
            Set.of("across", "saga", "review"),
            Set.of("engine"),
            Set.of(""));

    private static final Set<String> MODULES = Set.of("schemas", "tools", "prompts", "server", "cli");

    /** The SDK's facades, and the mechanisms behind them that change a workspace. */
    private static final Pattern ENGINE = Pattern.compile(
            "dev\\.versionx\\.(?!Core\\.version\\()(Core|Plans|Runtimes|Plugins|Shell|Fleet|Policy|engine\\.\\w+|apply\\.Applier|saga\\.SagaRunner|\\w+\\.\\w+Planner)\\..*");

    /** Members that read or change the process: its environment, streams, life, clock, locale or working directory. */
    private static final Pattern GLOBAL = Pattern.compile(String.join(
            "|",
            "java\\.lang\\.System\\.(in|out|err)",
            "java\\.lang\\.System\\.(getenv|exit|console|setIn|setOut|setErr|currentTimeMillis)\\(.*",
            "java\\.io\\.FileDescriptor\\.(in|out|err)",
            "java\\.lang\\.Runtime\\.(exit|halt|addShutdownHook|exec)\\(.*",
            "java\\.lang\\.ProcessBuilder\\.inheritIO\\(\\)",
            ".*\\.printStackTrace\\(\\)",
            "java\\.time\\.(Clock|InstantSource)\\.system.*",
            "java\\.time\\.\\w+\\.now\\((java\\.time\\.ZoneId)?\\)",
            "java\\.time\\.ZoneId\\.systemDefault\\(\\)",
            "java\\.util\\.Date\\.<init>\\(\\)",
            "java\\.util\\.(Locale|TimeZone)\\.getDefault.*",
            "java\\.nio\\.file\\.Path\\.toAbsolutePath\\(\\)"));

    private static final Pattern WHOLE_FILE = Pattern.compile(
            "java\\.nio\\.file\\.Files\\.(readString|readAllBytes|readAllLines|lines|newBufferedReader)\\(.*|java\\.io\\.FileReader\\..*");
    private static final Pattern READS_OWN_FILES = Pattern.compile(String.join(
            "|",
            "(apply|git|host|http|server\\.daemon|shell|state)\\..*",
            "text\\.InputLimits",
            "env\\.WithheldEnvValues",
            "ecosystem\\.cargo\\.CargoCommand",
            "files\\.WorkspaceFile",
            "runtime\\.script\\.ScriptOutputCache"));

    @Test
    void importsBetweenModulesGoOneWay() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("cli")
                .definedBy("dev.versionx.cli..")
                .layer("server")
                .definedBy("dev.versionx.server..")
                .layer("prompts")
                .definedBy("dev.versionx.prompts..")
                .layer("tools")
                .definedBy("dev.versionx.tools..")
                .layer("schemas")
                .definedBy("dev.versionx.schemas..")
                .layer("core")
                .definedBy(JavaClass.Predicates.resideInAPackage("dev.versionx..")
                        .and(JavaClass.Predicates.resideOutsideOfPackages(
                                "dev.versionx.cli..",
                                "dev.versionx.server..",
                                "dev.versionx.prompts..",
                                "dev.versionx.tools..",
                                "dev.versionx.schemas..")))
                .whereLayer("cli")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("server")
                .mayOnlyBeAccessedByLayers("cli")
                .whereLayer("prompts")
                .mayOnlyBeAccessedByLayers("server")
                .whereLayer("tools")
                .mayOnlyBeAccessedByLayers("server", "cli")
                .whereLayer("schemas")
                .mayOnlyBeAccessedByLayers("tools")
                .check(PRODUCT);
    }

    @Test
    void everySubjectOfCoreIsInALayer() {
        assertThat(PRODUCT.stream().map(ArchitectureTest::subject).distinct())
                .containsExactlyInAnyOrderElementsOf(
                        Stream.concat(LAYERS.stream().flatMap(Set::stream), MODULES.stream())
                                .toList());
    }

    @Test
    void noSubjectUsesAHigherLayer() {
        assertThat(usesWhere((from, to) -> layer(from) < layer(to))).isEmpty();
    }

    @Test
    void applyIsHandedTheFeaturesAndImportsNone() {
        assertThat(usesWhere((from, to) -> from.equals("apply") && FEATURES.contains(to)))
                .isEmpty();
    }

    @Test
    void neitherSubjectsNorPackagesHaveCycles() {
        slices().matching("dev.versionx.(*)..").should().beFreeOfCycles().check(PRODUCT);
        // The pattern starts above dev.versionx, so that the SDK's own package is a slice too.
        slices().matching("dev.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void noTwoTopLevelTypesShareAName() {
        assertThat(PRODUCT.stream()
                        .filter(JavaClass::isTopLevelClass)
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.equals("package-info")))
                .doesNotHaveDuplicates();
    }

    @Test
    void onlyMainAndTheSdksEntryTouchTheProcess() {
        assertThat(PRODUCT.stream()
                        .flatMap(type -> type.getAccessesFromSelf().stream())
                        .filter(access ->
                                GLOBAL.matcher(access.getTarget().getFullName()).matches())
                        .map(ArchitectureTest::origin)
                        .distinct())
                .containsExactlyInAnyOrder("dev.versionx.cli.Main", "dev.versionx.Core.open(java.nio.file.Path)");
    }

    @Test
    void theCommandLineAndTheServersReachTheEngineOnlyThroughTheDispatcher() {
        assertThat(PRODUCT.stream()
                        .filter(type -> Set.of("cli", "server").contains(subject(type)))
                        .flatMap(type -> type.getAccessesFromSelf().stream())
                        .filter(access ->
                                ENGINE.matcher(access.getTarget().getFullName()).matches())
                        .map(JavaAccess::getDescription))
                .isEmpty();
    }

    /** Everything else goes through {@code InputLimits} and {@code TextFile}, and so takes every form and no more than a limit. */
    @Test
    void onlyWhatProgramsWroteIsReadWithoutTheOneReader() {
        assertThat(PRODUCT.stream()
                        .flatMap(type -> type.getAccessesFromSelf().stream())
                        .filter(access -> WHOLE_FILE
                                .matcher(access.getTarget().getFullName())
                                .matches())
                        .map(access -> access.getOriginOwner().getName().substring("dev.versionx.".length()))
                        .distinct())
                .contains("text.InputLimits")
                .allMatch(READS_OWN_FILES.asMatchPredicate(), "reads only files that we, git or TLS tools wrote");
    }

    /** It is empty for the SDK's own package. */
    private static String subject(JavaClass type) {
        return type.getPackageName().replaceFirst("^dev\\.versionx\\.?(\\w*).*", "$1");
    }

    /** The other modules lie above all of core. */
    private static int layer(String subject) {
        return (int)
                LAYERS.stream().takeWhile(layer -> !layer.contains(subject)).count();
    }

    private static List<String> usesWhere(BiPredicate<String, String> subjects) {
        return PRODUCT.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(use -> use.getTargetClass().getName().startsWith("dev.versionx.")
                        && subjects.test(subject(use.getOriginClass()), subject(use.getTargetClass())))
                .map(use -> use.getOriginClass().getName() + " uses "
                        + use.getTargetClass().getName())
                .distinct()
                .toList();
    }

    private static String homeOf(Class<?> type) {
        return type.getProtectionDomain().getCodeSource().getLocation().getPath();
    }

    private static String origin(JavaAccess<?> access) {
        String type = access.getOriginOwner().getName();
        return type.equals("dev.versionx.cli.Main") ? type : access.getOrigin().getFullName();
    }
}
