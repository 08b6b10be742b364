package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Conflict;
import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.json.JsonDocument;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Has a package manager resolve twice: with each move pinned, so that it lands on the chosen version and no newer one,
 * and then with the final ranges.
 */
final class Resolver {
    private final Client client;
    private final Root root;
    private final Job job;

    Resolver(Client client, Job job) {
        this.client = client;
        this.root = client.root();
        this.job = job;
    }

    Resolution run() {
        Set<String> visited = new HashSet<>();
        job.manifests().forEach(manifest -> copyLocalDependencies(manifest, visited));
        Client.Locker locker = client.locker(job);
        if (!job.moves().isEmpty()) {
            List<TextFile> edited = job.moves().stream()
                    .map(move -> move.dependency().site().manifest())
                    .distinct()
                    .map(path -> job.scratch().read(path).orElseThrow())
                    .toList();
            edited.forEach(file -> job.scratch().write(file.name(), pinned(file)));
            locker.lock();
            job.write(root.lockfileName(), locker.unpinned(job.lockfile()));
            edited.forEach(file -> job.scratch().write(file.name(), file.text()));
        }
        locker.lock();
        root.lockfile().ifPresent(this::checkFormat);
        String text = new Addresses(job, root.lockfile()).keptIn(locker.restyled(job.lockfile()));
        Map<Dependency, String> refused = locker.refused(job.lockfile());
        return new Resolution(
                Map.of(root.lockfilePath(), text),
                job.notes(),
                refused.entrySet().stream()
                        .map(entry -> new Conflict(
                                entry.getValue(), Set.of(entry.getKey().packageName())))
                        .toList());
    }

    private String pinned(TextFile file) {
        List<Splice> pins = new ArrayList<>();
        for (Slot slot : Stream.concat(Edits.slots(file).stream(), Edits.overrides(file).stream())
                .toList()) {
            job.moves().stream()
                    .filter(move -> move.dependency().site().manifest().equals(file.name())
                            && move.dependency().site().section().equals(slot.section())
                            && move.dependency().site().name().equals(slot.name()))
                    .findFirst()
                    .ifPresent(move -> pins.add(slot.replacement(Job.pin(move))));
        }
        return Splice.applyAll(file.text(), pins);
    }

    private void checkFormat(TextFile before) {
        String from = Clients.read(before).format();
        String to = Clients.read(job.lockfile()).format();
        if (!from.equals(to)) {
            throw new VersionxException(
                    ErrorCode.TOOL_FAILED,
                    "The " + client.name() + " on PATH would rewrite " + before.name() + " from format "
                            + Untrusted.line(from, 20) + " to " + Untrusted.line(to, 20),
                    "Put the version of " + client.name() + " that wrote it on PATH, or run " + client.name()
                            + " install and commit the new format.");
        }
    }

    /** A package manager reads the manifest of a local directory, and the whole of a local tarball. */
    private void copyLocalDependencies(Manifest manifest, Set<String> visited) {
        if (!visited.add(manifest.path())) {
            return;
        }
        job.copy(manifest.path());
        Stream<JsonDocument> forced = manifest.equals(root.manifest())
                ? client.overrides().stream().flatMap(overrides -> overrides.children().values().stream())
                : Stream.empty();
        Stream.concat(manifest.dependencies().stream().map(Slot::value), forced)
                .flatMap(value -> value.text().flatMap(Members::localPath).stream())
                .map(relative -> Snapshot.join(manifest.directory(), relative))
                .forEach(path -> {
                    job.copyData(path);
                    root.files()
                            .peek(Snapshot.join(path, Manifest.NAME))
                            .ifPresent(file -> copyLocalDependencies(Manifest.parse(file), visited));
                });
    }
}
