package energy.ballast.device.modbus;

import energy.ballast.format.Node;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The same block in a profile and in those that it is based on, nearest first. The nearest value of a key counts. */
record ProfileLayers(List<Node> blocks) {
    Node get(String key) {
        return blocks.stream()
                .map(block -> block.get(key))
                .filter(Node::isPresent)
                .findFirst()
                .orElse(blocks.get(0).get(key));
    }

    /** How many bases away a key is given: 0 in the profile itself, and more than any if nowhere. */
    int depth(String key) {
        return (int)
                blocks.stream().takeWhile(block -> !block.get(key).isPresent()).count();
    }

    ProfileLayers block(String key) {
        return new ProfileLayers(blocks.stream().map(block -> block.get(key)).toList());
    }

    ProfileLayers only(String... keys) {
        blocks.forEach(block -> block.only(keys));
        return this;
    }

    /** Every key, the base's first. */
    List<String> keys() {
        Set<String> keys = new LinkedHashSet<>();
        for (int i = blocks.size() - 1; i >= 0; i--) {
            keys.addAll(blocks.get(i).keys());
        }
        return List.copyOf(keys);
    }

    boolean isPresent() {
        return blocks.stream().anyMatch(Node::isPresent);
    }

    /** The items of a list, of which one may be written without brackets. */
    List<Node> list(String key) {
        Node node = get(key);
        return node.isList() ? node.items() : node.isPresent() ? List.of(node) : List.of();
    }
}
