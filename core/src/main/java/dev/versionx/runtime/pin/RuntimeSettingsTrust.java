package dev.versionx.runtime.pin;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.runtime.Source;
import dev.versionx.state.StateStore;
import dev.versionx.template.TemplateDetector;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import dev.versionx.workspace.LockedRuntime;
import dev.versionx.workspace.Trust;
import dev.versionx.workspace.WorkspaceRootFinder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Which runtime settings need a person's trust, since installs are shared by all projects. The user's own files need none. */
public final class RuntimeSettingsTrust {
    private final DirectoryPins pins;
    private final Context context;

    public RuntimeSettingsTrust(DirectoryPins pins) {
        this.pins = pins;
        this.context = pins.context();
    }

    static SensitiveSetting path(Pin pin, Path file) {
        return setting(file.toString(), "the path of " + pin.tool(), pin.requested());
    }

    static SensitiveSetting template(Path file, String text) {
        return setting(file.toString(), "a template", text);
    }

    public static SensitiveSetting virtualenv(Pin pin, Path file) {
        return setting(
                file.toString(),
                "the virtualenv of " + pin.tool(),
                pin.options().getOrDefault("virtualenv", ""));
    }

    static SensitiveSetting mirror(TomlNode entry) {
        return setting(entry.file().name(), entry.dottedPath(), entry.text());
    }

    public static SensitiveSetting address(RuntimeLocks.Locked locked, LockedRuntime.Address address) {
        return setting(
                locked.lock().toString(),
                "the address of " + locked.runtime().tool() + " "
                        + locked.runtime().version(),
                address.url() + " " + address.sha256());
    }

    private static SensitiveSetting setting(String file, String name, String content) {
        return new SensitiveSetting(file, name, content, SensitiveSetting.Use.RESOLVE);
    }

    /** All that {@code versionx trust} would allow for this directory. */
    public List<SensitiveSetting> settings() {
        Stream<SensitiveSetting> paths = pins.files().entrySet().stream()
                .flatMap(file -> file.getValue().stream()
                        .filter(pin -> pin.requested().startsWith("path:"))
                        .map(pin -> path(pin, file.getKey())));
        Stream<SensitiveSetting> addresses = pins.locks()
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
                        pins.suppliers().mirrors().map(RuntimeSettingsTrust::mirror),
                        addresses,
                        new PluginPins(pins).settings())
                .flatMap(settings -> settings)
                .filter(setting -> !isUsers(Path.of(setting.file())))
                .toList();
    }

    private Stream<SensitiveSetting> templatesAndVirtualenvs() {
        List<SensitiveSetting> found = new ArrayList<>();
        pins.files()
                .forEach((file, inFile) -> inFile.forEach(pin -> {
                    Stream.of(pin.requested(), pin.options().getOrDefault("virtualenv", ""))
                            .filter(TemplateDetector::isOne)
                            .forEach(text -> found.add(template(file, text)));
                    if (pin.options().containsKey("virtualenv")) {
                        found.add(virtualenv(pin, file));
                    }
                }));
        pins.tomlFiles()
                .forEach((file, top) -> leaves(top.at("alias"))
                        .map(TomlNode::text)
                        .filter(TemplateDetector::isOne)
                        .forEach(text -> found.add(template(file, text))));
        return found.stream();
    }

    private static Stream<TomlNode> leaves(TomlNode node) {
        return node.isTable()
                ? node.entries().stream().flatMap(RuntimeSettingsTrust::leaves)
                : Stream.of(node).filter(TomlNode::isString);
    }

    /** The setting's file is an absolute path. */
    public boolean allows(SensitiveSetting setting) {
        Path file = Path.of(setting.file());
        if (isUsers(file)) {
            return true;
        }
        pins.consulted().variable("VERSIONX_TRUSTED_CONFIG_PATHS");
        pins.consulted().note(Trust.stamp(context));
        try (StateStore state = new StateStore(context)) {
            return new Trust(context, state, file).isListed()
                    || new Trust(context, state, context.cwd()).allows(setting);
        }
    }

    public void require(SensitiveSetting setting) {
        if (!allows(setting)) {
            throw new VersionxException(
                    ErrorCode.CONFIG_UNTRUSTED,
                    "A setting that decides which programs run is not trusted: "
                            + UntrustedText.line(setting.toString(), 400),
                    "A person should read it, and then run: versionx trust --cwd " + UntrustedText.word(context.cwd()));
        }
    }

    public boolean isUsers(Path file) {
        Path directory = file.getParent();
        return pins.userFiles().contains(file)
                || (directory != null && WorkspaceRootFinder.isHomeOrTop(context, directory));
    }
}
