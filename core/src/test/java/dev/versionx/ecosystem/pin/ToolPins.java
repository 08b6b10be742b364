package dev.versionx.ecosystem.pin;

import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.http.Request;
import dev.versionx.registry.Registry;
import dev.versionx.registry.ReleaseListing;
import dev.versionx.text.TextFile;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.SemVer;
import dev.versionx.version.Version;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A whole kind of pin, for tests: {@code tool:NAME@VERSION#DIGEST} in a package.json or a workflow. The registry at
 * TOOLS_URL has a page for each name, with a version and its digest on each line.
 */
public final class ToolPins implements PinExtractor {
    public static final Ecosystem ECOSYSTEM = new PinEcosystem(
            "tools", text -> SemVer.parse(text).map(Version.class::cast), ToolPins::registry, List.of(new ToolPins()));

    private static final Pattern PIN = Pattern.compile("tool:([\\w-]+)@([^#\\s\"]+)(?:#([^\\s\"]+))?");

    @Override
    public boolean reads(String path) {
        return FileSnapshot.fileName(path).equals("package.json") || path.endsWith(".yml");
    }

    @Override
    public List<Found> extract(TextFile file) {
        return PIN.matcher(file.text())
                .results()
                .map(pin -> new Found(
                        "tools",
                        pin.group(1),
                        new Span(pin.start(2), pin.end(2)),
                        pin.group(3) == null ? null : new Span(pin.start(3), pin.end(3))))
                .toList();
    }

    private static Registry registry(Context opening, Http http) {
        String url = opening.variable("TOOLS_URL").orElseThrow();
        return (context, dependency) -> ReleaseListing.of(http.require(
                        context, Request.of(url + "/" + dependency.packageName(), dependency.packageName()))
                .text()
                .lines()
                .map(line -> line.split(" ", -1))
                .map(words -> new PackageRelease(
                        SemVer.parse(words[0]).orElseThrow(), null, null, null, words.length > 1 ? words[1] : null))
                .toList());
    }
}
