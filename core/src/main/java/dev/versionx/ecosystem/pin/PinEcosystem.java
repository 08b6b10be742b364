package dev.versionx.ecosystem.pin;

import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.plan.Step;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.Registry;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.version.Version;
import dev.versionx.version.VersionScheme;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** An ecosystem made of a version scheme, a registry and extractors. Each file with pins is a project of its own. */
public record PinEcosystem(
        String id, VersionScheme scheme, BiFunction<Context, Http, Registry> registry, List<PinExtractor> extractors)
        implements Ecosystem {
    @Override
    public boolean definesPackages() {
        return false;
    }

    @Override
    public boolean isManifest(String path) {
        return extractors.stream().anyMatch(extractor -> extractor.reads(path));
    }

    @Override
    public Optional<Version> version(String text) {
        return scheme.version(text);
    }

    @Override
    public Optional<Project> open(FileSnapshot files, String manifest) {
        TextFile file = files.require(manifest);
        List<Dependency> dependencies = new ArrayList<>();
        List<String> leftAlone = new ArrayList<>();
        for (PinExtractor.Found pin : extract(file)) {
            PinRequirement.of(file, pin, scheme)
                    .ifPresentOrElse(
                            requirement -> dependencies.add(dependency(manifest, requirement)),
                            () -> leftAlone.add(pin.name()));
        }
        WorkspacePackage member = new WorkspacePackage(manifest, null, manifest, dependencies, List.of(), leftAlone);
        return dependencies.isEmpty() && leftAlone.isEmpty()
                ? Optional.empty()
                : Optional.of(new PinFile(this, member));
    }

    private static Dependency dependency(String manifest, PinRequirement requirement) {
        PinExtractor.Found pin = requirement.pin();
        Dependency.Site site = new Dependency.Site(
                manifest, pin.section(), pin.name(), requirement.span().start());
        return new Dependency(manifest, pin.name(), site, requirement, null, null);
    }

    /** The result is read again, so that a step can change one pin's version and digest, and nothing else. */
    @Override
    public Optional<String> edit(TextFile manifest, Step.SetDependency step) {
        List<PinRequirement> before = requirements(manifest);
        List<PinRequirement> named = before.stream()
                .filter(each -> each.pin().name().equals(step.name())
                        && (step.section() == null || each.pin().section().equals(step.section())))
                .toList();
        if (named.size() != 1 || !named.get(0).text().equals(step.from())) {
            return Optional.empty();
        }
        PinRequirement moved = named.get(0);
        String text = new Splice(moved.span().start(), moved.span().end(), step.to()).applyTo(manifest.text());
        try {
            List<PinRequirement> after = requirements(TextFile.of(manifest.name(), text));
            int index = before.indexOf(moved);
            boolean fits = after.size() == before.size()
                    && moved.canBecome(after.get(index))
                    && IntStream.range(0, after.size())
                            .allMatch(i -> after.get(i)
                                    .text()
                                    .equals(
                                            i == index
                                                    ? step.to()
                                                    : before.get(i).text()));
            return fits ? Optional.of(text) : Optional.empty();
        } catch (VersionxException e) {
            return Optional.empty();
        }
    }

    private List<PinRequirement> requirements(TextFile file) {
        return extract(file).stream()
                .flatMap(pin -> PinRequirement.of(file, pin, scheme).stream())
                .toList();
    }

    /** A name that comes again in a section is numbered, as in {@code steps[2]}, so that a step names one pin. */
    private List<PinExtractor.Found> extract(TextFile file) {
        Map<List<String>, Integer> seen = new HashMap<>();
        List<PinExtractor.Found> pins = new ArrayList<>();
        for (PinExtractor extractor : extractors) {
            for (PinExtractor.Found pin :
                    extractor.reads(file.name()) ? extractor.extract(file) : List.<PinExtractor.Found>of()) {
                int nth = seen.merge(List.of(pin.section(), pin.name()), 1, Integer::sum);
                String section = nth == 1 ? pin.section() : pin.section() + "[" + nth + "]";
                pins.add(new PinExtractor.Found(section, pin.name(), pin.version(), pin.digest()));
            }
        }
        return pins;
    }

    private record PinFile(PinEcosystem ecosystem, WorkspacePackage member) implements Project {
        @Override
        public String manager() {
            return ecosystem.id;
        }

        @Override
        public String directory() {
            return member.directory();
        }

        @Override
        public List<WorkspacePackage> members() {
            return List.of(member);
        }

        @Override
        public Registry registry(Context context, Http http) {
            return ecosystem.registry.apply(context, http);
        }
    }
}
