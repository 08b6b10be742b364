package dev.versionx.release.steps;

import dev.versionx.ecosystem.Publisher;
import dev.versionx.ecosystem.Releasable;
import dev.versionx.ecosystem.Releasing;
import dev.versionx.ecosystem.Scratch;
import dev.versionx.ecosystem.Sensitive;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.plan.Plan;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.task.Scene;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.Trust;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A project whose packages may be published here. Planning and apply pass the same checks through it. */
public final class Outlet {
    private final Context context;
    private final OpenProject open;
    private final Releasing rules;
    private final Publisher publisher;
    private final Map<String, Releasable> packages = new HashMap<>();
    private final boolean trusted;

    private Outlet(Context context, OpenProject open, Releasing rules, Publisher publisher, boolean trusted) {
        this.context = context;
        this.open = open;
        this.rules = rules;
        this.publisher = publisher;
        this.trusted = trusted;
        rules.packages(open.project(), open.files()).forEach(found -> packages.put(found.name(), found));
    }

    /** Empty where a tag is all that the project's ecosystem needs. */
    public static Optional<Outlet> of(Context context, Trust trust, OpenProject open) {
        return open.ecosystem()
                .releasing()
                .flatMap(rules -> rules.publisher(open.project(), open.files()).map(publisher -> {
                    trust.require(List.of(open), Sensitive.Use.RESOLVE);
                    return new Outlet(
                            Toolset.pinned(context, open.directory()), open, rules, publisher, trust.isTrusted());
                }));
    }

    static Outlet open(Scene scene, String project, Map<String, TextFile> planned) {
        return OpenProject.open(scene.root(), project, planned)
                .flatMap(open -> of(scene.context(), new Trust(scene.context(), scene.state(), scene.root()), open))
                .orElseThrow(() -> Plan.invalid(
                        Untrusted.quote(project) + " has nothing to publish", "Make a new plan in this workspace."));
    }

    List<Command> commands(Scratch scratch, Releasable released, ReleaseTask.Publish step) {
        return publisher.commands(context, scratch, released, step);
    }

    public String destination(Releasable released) {
        return publisher.destination(context, released);
    }

    public boolean has(Http http, Releasable released, String version) {
        return publisher.has(context, http, released, version);
    }

    /** The step's package, which must be public, at the step's version, and allowed to build. */
    Releasable find(ReleaseTask.Publish step) {
        Releasable released = packages.get(step.name());
        if (released == null
                || released.role() != Releasable.Role.PUBLIC
                || !open.project().manager().equals(step.manager())
                || rules.parse(step.version()).isEmpty()
                || (step.channel() != null && !step.channel().matches("[A-Za-z][0-9A-Za-z-]*"))
                || (released.version() != null && !released.version().text().equals(step.version()))) {
            throw Plan.invalid(
                    Untrusted.quote(step.project()) + " has no public package "
                            + Untrusted.quote(step.name() + " " + step.version()) + " for "
                            + Untrusted.quote(step.manager()),
                    "Make a new plan in this workspace.");
        }
        requireLeave(released);
        String registry = destination(released);
        if (!registry.equals(step.registry())) {
            throw new VersionxException(
                    ErrorCode.PREREQUISITES_CHANGED,
                    "The plan publishes " + Untrusted.quote(step.name()) + " to " + Untrusted.quote(step.registry())
                            + ", and the settings now name " + Untrusted.quote(registry),
                    "Set the registry as it was, or make a new plan.");
        }
        return released;
    }

    /** Publishing without its build would send a broken package, so scripts cannot just be turned off. */
    public void requireLeave(Releasable released) {
        boolean runsCode = !context.origin().isUser() && publisher.runsCode(released);
        if (!trusted && (runsCode || publisher.spendsCredentials(context, released))) {
            throw new VersionxException(
                    ErrorCode.CONFIG_UNTRUSTED,
                    "Publishing " + Untrusted.quote(released.name())
                            + (runsCode
                                    ? " runs this repository's code"
                                    : " sends your credentials to an address that this repository gives")
                            + ", and it is not trusted",
                    "A person should read it, and then run: versionx trust --cwd "
                            + Untrusted.word(open.files().root()));
        }
    }
}
