package dev.versionx.across;

import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.fleet.Crowd;
import dev.versionx.fleet.Seat;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.LockedPackage;
import dev.versionx.registry.Registry;
import dev.versionx.registry.ReleaseListing;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.Version;
import dev.versionx.workspace.Workspace;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The packages that the members of a fleet publish, which other members may depend on. One that its registry lacks is
 * no error to the others: it has nothing to update to.
 */
final class MemberPackages {
    private final Supplier<Crowd> members;
    private @Nullable Set<String> packages;

    /** The members are read only when a registry lacks something. */
    MemberPackages(Supplier<Crowd> members) {
        this.members = members;
    }

    Registry forgiving(Ecosystem ecosystem, Registry registry) {
        return new Registry() {
            @Override
            public ReleaseListing list(Context context, Dependency dependency) {
                try {
                    return registry.list(context, dependency);
                } catch (Http.Absent e) {
                    if (packages().contains(key(ecosystem, dependency.packageName()))) {
                        return new Unpublished();
                    }
                    throw e;
                }
            }

            @Override
            public Optional<Instant> published(Context context, String name, Version version) {
                return registry.published(context, name, version);
            }

            @Override
            public Optional<ReleaseListing> listTransitive(Context context, LockedPackage locked) {
                return registry.listTransitive(context, locked);
            }

            @Override
            public Set<String> hosts(Context context) {
                return registry.hosts(context);
            }

            @Override
            public Optional<Instant> cutOff() {
                return registry.cutOff();
            }
        };
    }

    private synchronized Set<String> packages() {
        if (packages == null) {
            packages = members.get().each(MemberPackages::madeBy).stream()
                    .flatMap(result -> Stream.ofNullable(result.value()))
                    .flatMap(List::stream)
                    .collect(Collectors.toSet());
        }
        return packages;
    }

    private static List<String> madeBy(Context context, Seat seat) {
        return new Workspace(context, seat.root(), null)
                .projects().stream()
                        .flatMap(open ->
                                open.project().members().stream().map(member -> key(open.ecosystem(), member.name())))
                        .toList();
    }

    private static String key(Ecosystem ecosystem, String name) {
        return ecosystem.id() + " " + ecosystem.canonicalName(name);
    }

    private record Unpublished() implements ReleaseListing {
        @Override
        public List<Version> versions() {
            return List.of();
        }

        @Override
        public PackageRelease release(Version version) {
            return PackageRelease.of(version, null);
        }

        @Override
        public Optional<String> link(Version version) {
            return Optional.empty();
        }

        @Override
        public Optional<String> caveat() {
            return Optional.of("Left alone, as made by another member and not published");
        }
    }
}
