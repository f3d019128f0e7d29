"""Writes stores.zip, with zarr-python 3 and with h5py on HDF5 2, neither of which Debian has. ZarrTests makes the same voxels."""
import os
import shutil
import tempfile

import h5py
import numcodecs
import numpy as np
import zarr
from zarr.codecs import BloscCodec, BytesCodec, Crc32cCodec, GzipCodec, ShardingCodec, TransposeCodec

archive = os.path.join(os.path.dirname(os.path.abspath(__file__)), 'stores')
z, y, x = np.indices((6, 18, 20))
values = (x // 3 + 7 * (y // 2) + 31 * z) % 120


def array(name, dtype='u2', data=None, chunks=(4, 16, 16), **options):
    data = (values * (1 if np.dtype(dtype).itemsize == 1 else 257) if data is None else data).astype(dtype)
    zarr.create_array(name, shape=data.shape, dtype=data.dtype, chunks=chunks, **options)[...] = data


def second(name, codec, dtype='u2', **options):
    array(name, dtype, zarr_format=2, compressors=codec, **options)


def ome(name, version, axes, shape):
    spare = [1] * (len(axes) - 3)
    image = {'axes': [{'name': a, 'type': {'t': 'time', 'c': 'channel'}.get(a, 'space'), **({'unit': 'nanometer'} if a in 'zyx' else {})}
                      for a in axes],
             'datasets': [{'path': str(i), 'coordinateTransformations': [{'type': 'scale', 'scale': spare + [e << i for e in (2000, 1500, 1000)]}]}
                          for i in (0, 1)],
             'coordinateTransformations': [{'type': 'scale', 'scale': spare + [2, 2, 2]}]}
    attributes = {'multiscales': [image]} if version == 2 else {'ome': {'version': '0.5', 'multiscales': [image]}}
    zarr.create_group(name, zarr_format=version, attributes=attributes)
    data = (values * 257).reshape(shape)
    array(name + '/0', data=data, chunks=shape, zarr_format=version)
    array(name + '/1', data=data[..., ::2, ::2, ::2], chunks=shape, zarr_format=version)


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    second('2-plain', None, 'u1', chunk_key_encoding={'name': 'v2', 'separator': '/'})
    second('2-zlib-fortran', numcodecs.Zlib(), '>i4', order='F')
    second('2-gzip', numcodecs.GZip(), 'f8')
    second('2-zstd', numcodecs.Zstd(), 'i8')
    second('2-lz4', numcodecs.LZ4())
    second('2-blosc', numcodecs.Blosc())
    second('2-blosc-stored', numcodecs.Blosc(clevel=0), 'u1')
    second('2-blosc-zlib', numcodecs.Blosc('zlib', shuffle=0), 'f4')
    second('2-blosc-bits', numcodecs.Blosc('zstd', shuffle=2, blocksize=768))
    second('2-blosc-odd-bits', numcodecs.Blosc('zstd', shuffle=2, blocksize=512), 'u1', chunks=(5, 17, 19))
    array('3-default')
    array('3-gzip-checked', 'i2', compressors=[GzipCodec(), Crc32cCodec()], serializer=BytesCodec(endian='big'),
          chunk_key_encoding={'name': 'default', 'separator': '.'})
    array('3-transposed', 'f4', filters=[TransposeCodec(order=(1, 2, 0))], compressors=BloscCodec(cname='lz4', shuffle='bitshuffle'))
    array('3-sharded', chunks=(2, 8, 8), shards=(4, 16, 16))
    array('3-index-first', 'u1', serializer=ShardingCodec(chunk_shape=(2, 8, 16), index_location='start'), compressors=None)
    holed = np.where((z < 4) & (x < 16) & (y < 16) | (z >= 4) & (x < 8), 77, values)
    second('holed-2', numcodecs.Zstd(), '>f4', data=holed, fill_value=77)
    array('holed-3', data=holed, fill_value=77, chunks=(2, 8, 8), shards=(4, 16, 16))
    ome('ome-2', 2, 'tczyx', (1, 1, 6, 18, 20))
    ome('ome-3', 3, 'zyx', (6, 18, 20))
    ome('channels', 3, 'czyx', (6, 1, 18, 20))
    second('delta', None, chunks=(6, 18, 20), filters=[numcodecs.Delta('u2')])
    second('blosclz', numcodecs.Blosc('blosclz'))

    zarr.create_group('named')
    array('named/scan', dimension_names=['z', 'y', 'x'])
    for axis, count, step in zip('zyx', values.shape, (4, 3, 2)):
        array('named/' + axis, 'f8', data=step * np.arange(count), chunks=(count,), attributes={'units': 'um'})

    # Each way in which a mapping can name its source: in full, as an earlier one does, and as this same file.
    with h5py.File('source.h5', 'w', libver='latest') as file:
        file['a'] = file['b'] = (values * 257).astype('u2')
    with h5py.File('virtual.h5', 'w', libver='latest') as file:
        file['own'] = (values * 257).astype('u2')
        layout = h5py.VirtualLayout(values.shape, 'u2')
        for i, (source, path) in enumerate(2 * [('source.h5', 'a'), ('source.h5', 'b'), ('.', 'own')]):
            layout[i] = h5py.VirtualSource(source, path, values.shape)[i]
        file.create_virtual_dataset('scan', layout)
    shutil.make_archive(archive, 'zip')
