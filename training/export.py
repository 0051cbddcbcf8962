"""Write a checkpoint's stages into the package: `python -m training.export`."""

import argparse
import io
import json
from pathlib import Path

import numpy as np
import onnx
import torch

from deblur_core.arrays import fourier
from deblur_core.arrays.running import silent
from deblur_core.photos.camera.forward_model import ForwardModel
from deblur_core.photos.networks import unrolled

from . import patches, scenes
from .model import WIDTHS, Restorer, batch_of, trained

FOLDER = Path(unrolled.__file__).parents[1] / "weights"
PLANES = "scene", "first", "second", "marks"


def save(model: onnx.ModelProto, name: str, in_bytes: bool = False) -> None:
    """Write a network with its filters in half precision. They are widened again as it loads.

    `in_bytes` halves the file again: each filter is then whole numbers times a step of its own.
    """
    graph, make = model.graph, onnx.helper.make_node
    for weights in list(graph.initializer):
        if weights.data_type == onnx.TensorProto.FLOAT and len(weights.dims) == 4:
            wide, narrow = weights.name, f"{weights.name} halved"
            stored = onnx.numpy_helper.to_array(weights).astype(np.float16)
            if in_bytes:
                steps = np.abs(stored).max(axis=(1, 2, 3), keepdims=True).astype(np.float32) / 127
                stored = np.round(stored / steps).astype(np.int8)
                graph.initializer.append(onnx.numpy_helper.from_array(steps, f"{wide} steps"))
                graph.node.insert(0, make("Mul", [f"{wide} whole", f"{wide} steps"], [wide]))
                wide += " whole"
            weights.CopyFrom(onnx.numpy_helper.from_array(stored, narrow))
            graph.node.insert(0, make("Cast", [narrow], [wide], to=onnx.TensorProto.FLOAT))
    onnx.save(model, FOLDER / f"{name}.onnx")


def shipped(name: str) -> dict[str, np.ndarray]:
    """Return the weights that `save` wrote, in single precision, by their names in the model."""
    return {
        weights.name.removesuffix(" halved"): onnx.numpy_helper.to_array(weights).astype(np.float32)
        for weights in onnx.load(FOLDER / f"{name}.onnx").graph.initializer
    }


def shipped_restorer() -> Restorer:
    """Return the restorer that is in the package."""
    model = Restorer()
    for index, stage in enumerate(model.stages):
        (strengths,) = onnx.load(FOLDER / f"stage{index}.onnx").metadata_props
        weights = shipped(f"stage{index}") | {"strengths": np.log(json.loads(strengths.value))}
        stage.load_state_dict({name: torch.tensor(one) for name, one in weights.items()})
    return model.to(memory_format=torch.channels_last)


def export(model: Restorer) -> None:
    """Write one ONNX file for each stage, with the strengths of its Wiener steps."""
    FOLDER.mkdir(exist_ok=True)
    for index, stage in enumerate(model.stages):
        inputs = (*torch.zeros(4, 1, 3, 16, 16), torch.ones(1, 3), torch.zeros(1, WIDTHS[0], 8, 8))
        # The first stage has nothing to remember.
        names = [*PLANES, "figures", "memory"][: 6 if index else 5]
        sizes = {
            name: {2: f"{name} rows", 3: f"{name} columns"} for name in names if name != "figures"
        }
        file = io.BytesIO()
        torch.onnx.export(
            stage,
            inputs[: len(names)],
            file,
            input_names=names,
            dynamic_axes=sizes,
            opset_version=17,
            dynamo=False,
        )
        graph = onnx.load_from_string(file.getvalue())
        onnx.helper.set_model_props(
            graph, {"strengths": json.dumps(stage.strengths.exp().tolist())}
        )
        save(graph, f"stage{index}")


def disagreement(model: Restorer) -> float:
    """Return the most by which the package's stages differ from the model, on a few examples."""
    rng, worst = np.random.default_rng(0), 0.0
    for _ in range(24):
        one = patches.example(rng, scenes.page(rng, 128))
        # The package keeps a grey photo grey between stages, which the model does not.
        if one["seen"].all() and (one["values"] != one["values"][0]).any():
            noise, doubt, linear = one["figures"].tolist()
            forward_model = ForwardModel(
                one["values"], fourier.forward(one["kernel"]), patches.GRID, bool(linear), True
            )
            *_, ours = unrolled.run(
                forward_model, noise, doubt * unrolled.FULL_DOUBT, silent, rim=0
            )
            with torch.no_grad():
                theirs = model(batch_of([one]))[-1][0].numpy()
            worst = max(worst, float(np.abs(ours - theirs).mean()))
    return worst


def main() -> None:
    """Run from the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--checkpoint", type=Path, default=Path("build/network.pt"))
    model = trained(parser.parse_args().checkpoint).eval()
    export(model)
    worst = disagreement(model)
    print(f"The package and PyTorch differ by {worst:.1e}.")
    if worst > 1e-3:
        raise SystemExit("That is too much: unrolled.py no longer matches model.py.")


if __name__ == "__main__":
    main()
