package dev.versionx.policy;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import dev.versionx.http.Http;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.Registry;
import dev.versionx.text.Wording;
import dev.versionx.version.PackageRelease;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.Trust;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Asks the registries about packages, as the projects' own package managers are set to. */
final class RegistryLookups {
    private static final int AT_ONCE = 16;

    private final Context context;
    private final Trust trust;

    /** {@code problem} says why there is no date. {@code hosts} are those that the project's look-ups went to. */
    record Answer(
            RuleSubject.Move move,
            @Nullable Instant published,
            @Nullable String problem,
            Set<String> hosts) {}

    RegistryLookups(Context context, Trust trust) {
        this.context = context;
        this.trust = trust;
    }

    List<Answer> ask(Stream<RuleSubject.Move> moves) {
        Map<String, List<RuleSubject.Move>> byProject =
                moves.collect(Collectors.groupingBy(move -> move.open().key(), TreeMap::new, Collectors.toList()));
        return byProject.values().stream()
                .flatMap(same -> ask(same.get(0).open(), same).stream())
                .toList();
    }

    private List<Answer> ask(OpenProject open, List<RuleSubject.Move> moves) {
        trust.require(List.of(open), SensitiveSetting.Use.LOOKUP);
        context.progress()
                .report("Checking " + Wording.count(moves.size(), "package") + " of " + open.manifest()
                        + " against the policy");
        Http http = new Http();
        Registry registry = open.project().registry(context, http);
        List<Answer> answers = Parallel.map(context, AT_ONCE, moves, (shared, move) -> {
            try {
                Instant published = published(shared, registry, move).orElse(null);
                return new Answer(
                        move, published, published == null ? "the registry gives no date for it" : null, Set.of());
            } catch (VersionxException e) {
                shared.cancellation().check();
                return new Answer(move, null, e.getMessage(), Set.of());
            }
        });
        Set<String> hosts = new TreeSet<>(http.hosts());
        hosts.addAll(registry.hosts(context));
        return answers.stream()
                .map(answer -> new Answer(answer.move(), answer.published(), answer.problem(), hosts))
                .toList();
    }

    private static Optional<Instant> published(Context context, Registry registry, RuleSubject.Move move) {
        Dependency declared = move.dependency();
        return move.version()
                .flatMap(version -> declared == null
                        ? registry.published(context, move.name(), version)
                        : registry.list(context, declared).find(version).map(PackageRelease::published));
    }
}
