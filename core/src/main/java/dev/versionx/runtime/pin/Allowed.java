package dev.versionx.runtime.pin;

import dev.versionx.ecosystem.Sensitive;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.runtime.Source;
import dev.versionx.state.State;
import dev.versionx.template.Templates;
import dev.versionx.text.Untrusted;
import dev.versionx.toml.TomlNode;
import dev.versionx.workspace.LockedRuntime;
import dev.versionx.workspace.Roots;
import dev.versionx.workspace.Trust;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Which runtime settings need a person's trust, since installs are shared by all projects. The user's own files need none. */
public final class Allowed {
    private final Pins pins;
    private final Context context;

    public Allowed(Pins pins) {
        this.pins = pins;
        this.context = pins.context();
    }

    static Sensitive path(Pin pin, Path file) {
        return setting(file.toString(), "the path of " + pin.tool(), pin.requested());
    }

    static Sensitive template(Path file, String text) {
        return setting(file.toString(), "a template", text);
    }

    public static Sensitive virtualenv(Pin pin, Path file) {
        return setting(
                file.toString(),
                "the virtualenv of " + pin.tool(),
                pin.options().getOrDefault("virtualenv", ""));
    }

    static Sensitive mirror(TomlNode entry) {
        return setting(entry.file().name(), entry.dottedPath(), entry.text());
    }

    public static Sensitive address(Locks.Locked locked, LockedRuntime.Address address) {
        return setting(
                locked.lock().toString(),
                "the address of " + locked.runtime().tool() + " "
                        + locked.runtime().version(),
                address.url() + " " + address.sha256());
    }

    private static Sensitive setting(String file, String name, String content) {
        return new Sensitive(file, name, content, Sensitive.Use.RESOLVE);
    }

    /** All that {@code versionx trust} would allow for this directory. */
    public List<Sensitive> settings() {
        Stream<Sensitive> paths = pins.files().entrySet().stream()
                .flatMap(file -> file.getValue().stream()
                        .filter(pin -> pin.requested().startsWith("path:"))
                        .map(pin -> path(pin, file.getKey())));
        Stream<Sensitive> addresses = pins.locks()
                .all()
                .flatMap(locked -> locked.runtime().platforms().values().stream()
                        .filter(address -> pins.installers()
                                .find(locked.runtime().tool())
                                .filter(installer -> new Source(context, installer, null).isVendors(address.url()))
                                .isEmpty())
                        .map(address -> address(locked, address)));
        return Stream.of(
                        paths,
                        templatesAndVirtualenvs(),
                        pins.suppliers().mirrors().map(Allowed::mirror),
                        addresses,
                        new PluginPins(pins).settings())
                .flatMap(settings -> settings)
                .filter(setting -> !isUsers(Path.of(setting.file())))
                .toList();
    }

    private Stream<Sensitive> templatesAndVirtualenvs() {
        List<Sensitive> found = new ArrayList<>();
        pins.files()
                .forEach((file, inFile) -> inFile.forEach(pin -> {
                    Stream.of(pin.requested(), pin.options().getOrDefault("virtualenv", ""))
                            .filter(Templates::isOne)
                            .forEach(text -> found.add(template(file, text)));
                    if (pin.options().containsKey("virtualenv")) {
                        found.add(virtualenv(pin, file));
                    }
                }));
        pins.tomlFiles()
                .forEach((file, top) -> leaves(top.at("alias"))
                        .map(TomlNode::text)
                        .filter(Templates::isOne)
                        .forEach(text -> found.add(template(file, text))));
        return found.stream();
    }

    private static Stream<TomlNode> leaves(TomlNode node) {
        return node.isTable()
                ? node.entries().stream().flatMap(Allowed::leaves)
                : Stream.of(node).filter(TomlNode::isString);
    }

    /** The setting's file is an absolute path. */
    public boolean allows(Sensitive setting) {
        Path file = Path.of(setting.file());
        if (isUsers(file)) {
            return true;
        }
        pins.consulted().variable("VERSIONX_TRUSTED_CONFIG_PATHS");
        pins.consulted().note(Trust.stamp(context));
        try (State state = new State(context)) {
            return new Trust(context, state, file).isListed()
                    || new Trust(context, state, context.cwd()).allows(setting);
        }
    }

    public void require(Sensitive setting) {
        if (!allows(setting)) {
            throw new VersionxException(
                    ErrorCode.CONFIG_UNTRUSTED,
                    "A setting that decides which programs run is not trusted: "
                            + Untrusted.line(setting.toString(), 400),
                    "A person should read it, and then run: versionx trust --cwd " + Untrusted.word(context.cwd()));
        }
    }

    public boolean isUsers(Path file) {
        Path directory = file.getParent();
        return pins.userFiles().contains(file) || (directory != null && Roots.isHomeOrTop(context, directory));
    }
}
