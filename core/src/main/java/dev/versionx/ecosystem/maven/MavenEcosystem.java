package dev.versionx.ecosystem.maven;

import dev.versionx.ecosystem.DependencyEditor;
import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.ReleaseSupport;
import dev.versionx.files.FileSnapshot;
import dev.versionx.plan.Step;
import dev.versionx.text.TextFile;
import dev.versionx.version.Version;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Maven's POMs and Gradle's version catalogs, which share repositories and a version order. */
public final class MavenEcosystem implements Ecosystem {
    private static final Pattern POM =
            Pattern.compile("(?:.*/)?(?:(?:[^/]+[.-])?pom(?:[.-][^/]+)?\\.xml|[^/]+\\.pom|\\.mvn/extensions\\.xml)");
    /** Where builds keep their test projects, templates and output. */
    private static final Pattern NOT_A_BUILD =
            Pattern.compile("(?:^|/)(?:src/(?:it|main|\\w*[tT]est\\w*)|target|META-INF)/");

    @Override
    public String id() {
        return "maven";
    }

    @Override
    public List<String> otherNames() {
        return List.of("jvm", "java", "gradle");
    }

    @Override
    public boolean isManifest(String path) {
        return isPom(path) || isCatalog(path);
    }

    static boolean isPom(String path) {
        return (path.endsWith(".xml") || path.endsWith(".pom"))
                && POM.matcher(path).matches();
    }

    private static boolean isCatalog(String path) {
        return FileSnapshot.fileName(path).equals("libs.versions.toml")
                || (path.endsWith(".versions.toml")
                        && FileSnapshot.fileName(FileSnapshot.parent(path)).equals("gradle"));
    }

    @Override
    public Optional<Project> open(FileSnapshot files, String manifest) {
        if (NOT_A_BUILD.matcher(manifest).find()) {
            return Optional.empty();
        } else if (isCatalog(manifest)) {
            return Optional.of(new GradleProject(files, manifest));
        }
        return FileSnapshot.fileName(manifest).equals("pom.xml")
                ? Optional.of(new MavenProject(files, manifest))
                : Optional.empty();
    }

    @Override
    public Optional<String> edit(TextFile manifest, Step.SetDependency step) {
        return MavenVersionSpan.edit(
                manifest,
                isCatalog(step.manifest()) ? new GradleVersionCatalog(manifest).slots() : new Pom(manifest).editable(),
                step);
    }

    @Override
    public Optional<Version> version(String text) {
        return MavenVersion.parse(text).map(Version.class::cast);
    }

    @Override
    public Optional<DependencyEditor> dependencyEditor() {
        return Optional.of(new PomDependencyEditor());
    }

    @Override
    public Optional<ReleaseSupport> releasing() {
        return Optional.of(new MavenReleaseSupport());
    }
}
