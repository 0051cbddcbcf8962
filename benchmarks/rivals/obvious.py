"""Explore as anyone would first write it: the baseline for `benchmarks.explore`."""

import numpy as np
import plotly.express as px
import streamlit as st
from scipy import signal
from skimage import data, metrics, restoration


@st.cache_data
def experiment() -> tuple[np.ndarray, ...]:
    image, kernel = data.astronaut() / np.float32(255), np.eye(15, dtype=np.float32) / 15
    blurred = np.dstack(
        [signal.convolve2d(image[..., c], kernel, "same", "wrap") for c in range(3)]
    )
    noisy = blurred + np.random.default_rng(0).normal(0, 0.002, image.shape).astype(np.float32)
    spectrum = np.log1p(np.abs(np.fft.fftshift(np.fft.fft2(noisy.mean(axis=2)))))
    power, gain = (
        np.abs(np.fft.fft2(noisy[..., 1])) ** 2,
        np.abs(np.fft.fft2(kernel, (512, 512))) ** 2,
    )
    curve = [
        (np.sum(power * (w / (gain + w)) ** 2), np.sum(power * gain / (gain + w) ** 2))
        for w in np.geomspace(1e-6, 1, 50)
    ]
    return image, kernel, noisy, spectrum / spectrum.max(), np.array(curve)


st.set_page_config(layout="wide")
image, kernel, noisy, spectrum, curve = experiment()
exponent = st.slider("Weight λ", -6.0, 0.0, -3.0, 0.05)
restored = np.dstack([restoration.wiener(noisy[..., c], kernel, 10**exponent) for c in range(3)])
psnr = metrics.peak_signal_noise_ratio(image, restored, data_range=1)
ssim = metrics.structural_similarity(image, restored, data_range=1, channel_axis=2)
for column, picture in zip(st.columns(4), (image, noisy, restored, spectrum), strict=True):
    column.image(picture, clamp=True)
st.metric("PSNR", f"{psnr:.3f} dB")
st.metric("SSIM", f"{ssim:.3f}")
figure = px.line(x=curve[:, 0], y=curve[:, 1], log_x=True, log_y=True)
here = curve[round((exponent + 6) * 49 / 6)]
st.plotly_chart(figure.add_scatter(x=here[:1], y=here[1:], mode="markers"))
