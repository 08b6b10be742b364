package dev.versionx.ecosystem.maven;

import dev.versionx.registry.Dependency;
import dev.versionx.version.Version;
import dev.versionx.version.VersionConstraint;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A Kotlin compiler plugin works with one Kotlin, which many put first in their own version, as KSP's 2.1.10-1.0.31. */
final class KotlinPluginConstraints {
    private static final Pattern TIED =
            Pattern.compile("(\\d+\\.\\d+\\.\\d+(?:-(?:RC|Beta|M)\\d*)?)-\\d+\\.\\d+\\.\\d+(?:-.+)?");
    private static final Pattern KOTLIN = Pattern.compile("org\\.jetbrains\\.kotlin[.:].*");
    private static final Pattern COMPILER =
            Pattern.compile(".*:(?:kotlin-(?:gradle|maven)-plugin|org\\.jetbrains\\.kotlin\\..*\\.gradle\\.plugin)");
    private static final String KSP = "com.google.devtools.ksp:";

    /** What sets the compiler's version, or failing that, Kotlin's libraries. */
    private final List<Dependency> kotlin;

    KotlinPluginConstraints(List<Dependency> dependencies) {
        List<Dependency> all = dependencies.stream()
                .filter(dependency -> KOTLIN.matcher(dependency.packageName()).matches())
                .toList();
        List<Dependency> compilers = all.stream()
                .filter(dependency -> COMPILER.matcher(dependency.packageName()).matches())
                .toList();
        kotlin = compilers.isEmpty() ? all : compilers;
    }

    List<VersionConstraint> constraints(Dependency plugin, Version version) {
        return builtFor(plugin, version).stream()
                .flatMap(needed -> kotlin.stream()
                        .map(Dependency::packageName)
                        .distinct()
                        .map(name -> new VersionConstraint(name, needed.toString(), needed::equals)))
                .toList();
    }

    /** Where Kotlin's version is set in a script, it cannot come along, so the plugin stays with the Kotlin that it is for. */
    Optional<String> objection(Dependency plugin, Version version) {
        Optional<MavenVersion> now = plugin.current().flatMap(current -> builtFor(plugin, current));
        return now.filter(used -> kotlin.isEmpty() && !now.equals(builtFor(plugin, version)))
                .map(used ->
                        "is not built for Kotlin " + used + ", and Kotlin's version is set in no file that is read");
    }

    /** Other publishers join two versions too, so outside KSP the first must be the project's Kotlin now. */
    private Optional<MavenVersion> builtFor(Dependency plugin, Version version) {
        Optional<MavenVersion> now = plugin.current().flatMap(KotlinPluginConstraints::firstPart);
        boolean tied = plugin.packageName().startsWith(KSP)
                || (now.isPresent()
                        && kotlin.stream()
                                .anyMatch(each ->
                                        each.current().filter(now.get()::equals).isPresent()));
        return tied ? firstPart(version) : Optional.empty();
    }

    private static Optional<MavenVersion> firstPart(Version version) {
        Matcher tied = TIED.matcher(version.toString());
        return tied.matches() ? MavenVersion.parse(tied.group(1)) : Optional.empty();
    }
}
