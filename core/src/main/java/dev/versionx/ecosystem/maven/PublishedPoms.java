package dev.versionx.ecosystem.maven;

import dev.versionx.ecosystem.Memo;
import dev.versionx.ecosystem.Version;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Fetches each published POM once, and follows parents through the repositories. */
final class PublishedPoms {
    private record Key(Remote remote, String name, String version) {}

    private static final int MOST_PARENTS = 16;

    private final Http http;
    private final Memo<Key, Optional<PublishedPom>> fetched = new Memo<>();

    PublishedPoms(Http http) {
        this.http = http;
    }

    /** From the first repository that has it. One that denies access is an error only where no other has it. */
    Optional<PublishedPom> find(Context context, List<Remote> remotes, String name, Version version) {
        VersionxException denied = null;
        for (Remote remote : remotes) {
            try {
                Optional<PublishedPom> pom = fetched.get(
                        new Key(remote, name, version.toString()), () -> remote.pom(context, http, name, version));
                if (pom.isPresent()) {
                    return pom;
                }
            } catch (VersionxException e) {
                if (!Remote.isDenial(e)) {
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
    Lineage complete(Context context, List<Remote> remotes, Lineage known) {
        List<Pom> poms = new ArrayList<>(known.poms());
        for (int i = 0; i < MOST_PARENTS; i++) {
            Optional<Pom> parent =
                    poms.get(poms.size() - 1).root().at("parent").flatMap(element -> parent(context, remotes, element));
            if (parent.isEmpty()) {
                break;
            }
            poms.add(parent.get());
        }
        return new Lineage(poms, known.overrides());
    }

    private Optional<Pom> parent(Context context, List<Remote> remotes, Xml element) {
        String name = element.value("groupId") + ":" + element.value("artifactId");
        return MavenVersion.parse(element.value("version"))
                .filter(version -> Remote.isArtifact(name) && !version.isSnapshot())
                .flatMap(version -> find(context, remotes, name, version))
                .flatMap(PublishedPom::pom);
    }
}
