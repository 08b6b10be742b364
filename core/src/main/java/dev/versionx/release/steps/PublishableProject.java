package dev.versionx.release.steps;

import dev.versionx.ecosystem.Publisher;
import dev.versionx.ecosystem.ReleasablePackage;
import dev.versionx.ecosystem.ReleaseSupport;
import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.plan.Plan;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.step.ApplyContext;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.Trust;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A project whose packages may be published here. Planning and apply pass the same checks through it. */
public final class PublishableProject {
    private final Context context;
    private final OpenProject open;
    private final ReleaseSupport rules;
    private final Publisher publisher;
    private final Map<String, ReleasablePackage> packages = new HashMap<>();
    private final boolean trusted;

    private PublishableProject(
            Context context, OpenProject open, ReleaseSupport rules, Publisher publisher, boolean trusted) {
        this.context = context;
        this.open = open;
        this.rules = rules;
        this.publisher = publisher;
        this.trusted = trusted;
        rules.packages(open.project(), open.files()).forEach(found -> packages.put(found.name(), found));
    }

    /** Empty where a tag is all that the project's ecosystem needs. */
    public static Optional<PublishableProject> of(Context context, Trust trust, OpenProject open) {
        return open.ecosystem()
                .releasing()
                .flatMap(rules -> rules.publisher(open.project(), open.files()).map(publisher -> {
                    trust.require(List.of(open), SensitiveSetting.Use.RESOLVE);
                    return new PublishableProject(
                            Toolset.pinned(context, open.directory()), open, rules, publisher, trust.isTrusted());
                }));
    }

    static PublishableProject open(ApplyContext applyContext, String project, Map<String, TextFile> planned) {
        return OpenProject.open(applyContext.root(), project, planned)
                .flatMap(open -> of(
                        applyContext.context(),
                        new Trust(applyContext.context(), applyContext.state(), applyContext.root()),
                        open))
                .orElseThrow(() -> Plan.invalid(
                        UntrustedText.quote(project) + " has nothing to publish",
                        "Make a new plan in this workspace."));
    }

    List<Command> commands(ScratchCopy scratch, ReleasablePackage released, ReleaseTask.Publish step) {
        return publisher.commands(context, scratch, released, step);
    }

    public String destination(ReleasablePackage released) {
        return publisher.destination(context, released);
    }

    public boolean has(Http http, ReleasablePackage released, String version) {
        return publisher.has(context, http, released, version);
    }

    /** The step's package, which must be public, at the step's version, and allowed to build. */
    ReleasablePackage find(ReleaseTask.Publish step) {
        ReleasablePackage released = packages.get(step.name());
        if (released == null
                || released.role() != ReleasablePackage.Role.PUBLIC
                || !open.project().manager().equals(step.manager())
                || rules.parse(step.version()).isEmpty()
                || (step.channel() != null && !step.channel().matches("[A-Za-z][0-9A-Za-z-]*"))
                || (released.version() != null && !released.version().text().equals(step.version()))) {
            throw Plan.invalid(
                    UntrustedText.quote(step.project()) + " has no public package "
                            + UntrustedText.quote(step.name() + " " + step.version()) + " for "
                            + UntrustedText.quote(step.manager()),
                    "Make a new plan in this workspace.");
        }
        requireLeave(released);
        String registry = destination(released);
        if (!registry.equals(step.registry())) {
            throw new VersionxException(
                    ErrorCode.PREREQUISITES_CHANGED,
                    "The plan publishes " + UntrustedText.quote(step.name()) + " to "
                            + UntrustedText.quote(step.registry()) + ", and the settings now name "
                            + UntrustedText.quote(registry),
                    "Set the registry as it was, or make a new plan.");
        }
        return released;
    }

    /** Publishing without its build would send a broken package, so scripts cannot just be turned off. */
    public void requireLeave(ReleasablePackage released) {
        boolean runsCode = !context.origin().isUser() && publisher.runsCode(released);
        if (!trusted && (runsCode || publisher.spendsCredentials(context, released))) {
            throw new VersionxException(
                    ErrorCode.CONFIG_UNTRUSTED,
                    "Publishing " + UntrustedText.quote(released.name())
                            + (runsCode
                                    ? " runs this repository's code"
                                    : " sends your credentials to an address that this repository gives")
                            + ", and it is not trusted",
                    "A person should read it, and then run: versionx trust --cwd "
                            + UntrustedText.word(open.files().root()));
        }
    }
}
