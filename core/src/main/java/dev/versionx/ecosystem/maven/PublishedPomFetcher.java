package dev.versionx.ecosystem.maven;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.http.Http;
import dev.versionx.version.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Fetches each published POM once, and follows parents through the repositories. */
final class PublishedPomFetcher {
    private record Key(RemoteRepository remote, String name, String version) {}

    private static final int MOST_PARENTS = 16;

    private final Http http;
    private final Memo<Key, Optional<PublishedPom>> fetched = new Memo<>();

    PublishedPomFetcher(Http http) {
        this.http = http;
    }

    /** From the first repository that has it. One that denies access is an error only where no other has it. */
    Optional<PublishedPom> find(Context context, List<RemoteRepository> remotes, String name, Version version) {
        VersionxException denied = null;
        for (RemoteRepository remote : remotes) {
            try {
                Optional<PublishedPom> pom = fetched.get(
                        new Key(remote, name, version.toString()), () -> remote.pom(context, http, name, version));
                if (pom.isPresent()) {
                    return pom;
                }
            } catch (VersionxException e) {
                if (!RemoteRepository.isDenial(e)) {
                    throw e;
                }
                denied = denied == null ? e : denied;
            }
        }
        if (denied != null) {
            throw denied;
        }
        return Optional.empty();
    }

    /** The lineage with the parents that only repositories have, as far as they can be found. */
    PomParentChain complete(Context context, List<RemoteRepository> remotes, PomParentChain known) {
        List<Pom> poms = new ArrayList<>(known.poms());
        for (int i = 0; i < MOST_PARENTS; i++) {
            Optional<Pom> parent =
                    poms.get(poms.size() - 1).root().at("parent").flatMap(element -> parent(context, remotes, element));
            if (parent.isEmpty()) {
                break;
            }
            poms.add(parent.get());
        }
        return new PomParentChain(poms, known.overrides());
    }

    private Optional<Pom> parent(Context context, List<RemoteRepository> remotes, XmlElement element) {
        String name = element.value("groupId") + ":" + element.value("artifactId");
        return MavenVersion.parse(element.value("version"))
                .filter(version -> RemoteRepository.isArtifact(name) && !version.isSnapshot())
                .flatMap(version -> find(context, remotes, name, version))
                .flatMap(PublishedPom::pom);
    }
}
